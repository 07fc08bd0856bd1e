"""The pytest plugin. Every pytest run imports this module, so the real work is loaded on use."""

from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from plotroom.golden.checker import Golden

_WRITTEN = "golden reference written"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("plotroom").addoption(
        "--update-golden",
        action="store_true",
        help="write the golden plots that are missing or differ, instead of failing",
    )
    parser.addini(
        "golden_dir",
        "the folder of golden plots, from the root directory (default: golden/ beside each test)",
    )


@pytest.fixture
def golden(request: pytest.FixtureRequest) -> "Golden":
    """Check plots against stored references: `golden.check(drawing, device="tek4014")`."""
    from plotroom.golden.checker import Golden
    from plotroom.golden.naming import homes_of

    return Golden(
        *homes_of(request.node),
        update=request.config.getoption("--update-golden"),
        # A test's properties are what reaches the main process from an xdist worker.
        on_write=lambda line: request.node.user_properties.append((_WRITTEN, line)),
    )


def pytest_terminal_summary(terminalreporter: "pytest.TerminalReporter") -> None:
    lines = {
        line
        for reports in terminalreporter.stats.values()
        for report in reports
        for key, line in getattr(report, "user_properties", ())
        if key == _WRITTEN
    }
    if lines:
        terminalreporter.section("golden plots written: look at them before keeping them")
        for line in sorted(lines):
            terminalreporter.line(line)
