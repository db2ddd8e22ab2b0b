"""The wheel as a whole: its command, its types, its dependencies and its page."""

import ast
import doctest
import graphlib
import importlib.metadata
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from conftest import COMMAND

import circ2lp
from circ2lp._options import EncodeKeywords, LoadKeywords, SolveKeywords


def test_the_tested_package_is_the_installed_one() -> None:
    package = Path(circ2lp.__file__).parent
    assert package.is_relative_to(Path(sys.prefix).resolve()) or package.is_relative_to(sys.prefix)
    assert (package / "py.typed").exists()
    assert circ2lp.__version__ == importlib.metadata.version("circ2lp")


def test_the_licences_of_others_come_along() -> None:
    texts = [file.read_text() for file in importlib.metadata.files("circ2lp") or [] if "THIRD-PARTY" in file.name]
    assert any("cadical-sys/cadical" in text and "Armin Biere" in text for text in texts)


def test_numpy_is_the_only_dependency() -> None:
    required = [line for line in importlib.metadata.requires("circ2lp") or [] if "extra" not in line]
    assert [re.split(r"\W", line)[0] for line in required] == ["numpy"]
    script = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "scipy.optimize", "highspy", "pulp", "pyscipopt", "typing_extensions"]))
import circ2lp
assert "numpy" not in sys.modules, "the command would start slowly"
adder = circ2lp.load("circuits/adder.blif")
assert adder.simulate(a=[1], b=2, cin=0)["s"] == [3]
assert adder.encode(maximize="s", integer=True).solve()["s"] == 255
adder.encode().to_highs()
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ran.stderr.endswith("this needs highspy; install it with `pip install highspy`\n")


def test_the_command_is_installed(command: Callable[[str], str]) -> None:
    assert command("--version") == f"circ2lp {circ2lp.__version__}\n"
    assert command("sim circuits/adder.blif --input a=5,b=9,cin=0") == "s = 14\ncout = 0\n"
    ran = subprocess.run([sys.executable, "-m", "circ2lp", "absent.blif"], capture_output=True, text=True)
    assert (ran.returncode, "absent.blif" in ran.stderr, "Traceback" in ran.stderr) == (2, True, False)


def test_ctrl_c_ends_the_command_without_a_traceback(hard_lp: circ2lp.Lp) -> None:
    hard_lp.circuit.write("product.aig")
    question = f"solve product.aig --integer --verbose --set p={(2**48 - 59) * (2**47 + 5)}"
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen([COMMAND, *question.split(), "--time-limit", "60"], text=True, **pipes) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    assert (process.returncode, "interrupted" in said, "Traceback" in said) == (130, True, False)


def test_the_stub_matches_the_native_module() -> None:
    Path("mypy.ini").write_text("[mypy]\nfollow_imports = skip\n")
    stubtest = [sys.executable, "-m", "mypy.stubtest", "--mypy-config-file", "mypy.ini", "circ2lp._native"]
    ran = subprocess.run(stubtest, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr


def test_every_option_for_reading_and_building_is_a_keyword(command: Callable[[str], str]) -> None:
    sections = re.findall(r"^(?:Reading the circuit|Building the LP):\n((?: .*\n|\n)*)", command("solve -h"), re.M)
    options = re.findall(r"^ {2,6}--?(\w[\w-]*)", "".join(sections), re.M)
    keywords = {name.rstrip("_") for name in (*LoadKeywords.__annotations__, *EncodeKeywords.__annotations__)}
    spelled = {"I": "include_dir", "y": "module_dir"}
    assert {"top", "integer"} < {spelled.get(option, option).replace("-", "_") for option in options} <= keywords


def test_every_option_in_the_librarys_tables_is_a_described_keyword() -> None:
    for group, keywords, call in [
        ("reading", LoadKeywords, circ2lp.load),
        ("building", EncodeKeywords, circ2lp.Circuit.encode),
        ("solving", SolveKeywords, circ2lp.Lp.solve),
    ]:
        for name, _ in circ2lp._native.keywords(group):
            assert name in keywords.__annotations__
            assert f" {name}: " in call.__doc__


def test_no_module_imports_itself_through_others() -> None:
    package = Path(circ2lp.__file__).parent
    imports: dict[str, set[str]] = {}
    for file in [*package.rglob("*.py"), *package.rglob("*.pyi")]:
        place = file.relative_to(package).with_suffix("").parts
        imported = imports.setdefault(".".join(place).removesuffix(".__init__"), set())
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                names = [node.module] if node.module else [alias.name for alias in node.names]
                imported.update(".".join([*place[: -node.level], name]) for name in names)
    assert "_models" in imports["_lp"]
    graphlib.TopologicalSorter(imports).prepare()


def test_everything_public_has_a_docstring() -> None:
    for name in circ2lp.__all__:
        item = getattr(circ2lp, name)
        own = [base for base in getattr(item, "__mro__", ()) if base.__module__.startswith("circ2lp")]
        members = [member for base in own for member in vars(base).items()]
        methods = [member for key, member in members if key[0] != "_" and hasattr(member, "__get__")]
        assert all(documented.__doc__ for documented in (item, *methods)), name


def test_the_examples_in_the_page_and_the_docstrings_print_what_they_show() -> None:
    page = Path(__file__).with_name("python.md").read_text()
    examples = "\n".join(
        [*re.findall(r"```pycon\n(.*?)```", page, re.DOTALL), circ2lp.__doc__, circ2lp.Builder.__doc__]
    )
    session = doctest.DocTestParser().get_doctest(examples, {"Builder": circ2lp.Builder}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
    assert failed == 0
    assert attempted >= page.count("\n>>> ") > 0
