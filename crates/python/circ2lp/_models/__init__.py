"""Putting an LP into a model of PuLP, PySCIPOpt or highspy."""

from ._embedding import Embedding, embed

__all__ = ["Embedding", "embed"]
