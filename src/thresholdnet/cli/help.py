"""The layout of a command's --help, and its example."""

from typing import Any

from typer.core import TyperCommand

EXAMPLES = {
    "verify": "--only thm-3.2 --out my-reports",
    "expand": '--order 2 --law "logistic(0, 1)"',
    "cusp": '--law "gamma(4, 0.8)" --beta 4 --digits 12 --certify',
    "equilibria": '--law "gamma(4, 0.8)" --beta 4 --u 0.985 --blocks 2 --eps 0.01',
    "branches": '--law "gamma(4, 0.8)" --beta 4 --vary u --from 0.8 --to 1.2 --plot loop.png',
    "network": 'examples/village.csv --law "gamma(4, 0.8)" --beta 4 --u 0.985',
}


class GroupedHelp(TyperCommand):
    """Lists each group of options under its own heading, and then an example."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                plain = "Arguments" if parameter.param_type_name == "argument" else "Options"
                heading = getattr(parameter, "rich_help_panel", None) or plain
                groups.setdefault(heading, []).append(record)
        for heading, records in groups.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)
        with formatter.section("Example"):
            formatter.write(f"  thresholdnet {self.name} {EXAMPLES[str(self.name)]}\n")
