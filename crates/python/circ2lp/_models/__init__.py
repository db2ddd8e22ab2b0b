"""Putting an LP into a model of another library. Each library has a module, which is imported when it is needed."""

from ._embedding import Embedding, embed

__all__ = ["Embedding", "embed"]
