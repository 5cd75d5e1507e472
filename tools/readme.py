"""Write the README's list of corrections from errata.toml, which the reports also list."""

import re
from pathlib import Path

from thresholdnet.checks.errata import errata
from thresholdnet.reports.links import listed

README = Path(__file__).parents[1] / "README.md"
_LIST = re.compile(r"(?<=<!-- written by make docs -->\n).*?(?=<!-- end -->)", re.S)


def with_corrections(readme: str) -> str:
    """Return the README with the current list between its two marks."""
    corrections = (erratum for erratum in errata().values() if erratum.kind != "suggestion")
    lines = "".join(f"{k}. {listed(erratum)}\n" for k, erratum in enumerate(corrections, 1))
    return _LIST.sub(lambda _: f"{lines}\n", readme)


if __name__ == "__main__":
    README.write_text(with_corrections(README.read_text("utf-8")), "utf-8")
