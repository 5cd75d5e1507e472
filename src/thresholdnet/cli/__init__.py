"""The command line. Commands import the library only when they run, which keeps --help quick."""

import io
import os
import signal
import sys
from typing import Annotated

import typer

from thresholdnet.cli.branches import branches
from thresholdnet.cli.cusp import cusp
from thresholdnet.cli.equilibria import equilibria
from thresholdnet.cli.expand import expand
from thresholdnet.cli.help import GroupedHelp
from thresholdnet.cli.network import network
from thresholdnet.cli.verify import verify
from thresholdnet.errors import InputError, NoResult

app = typer.Typer(
    help="Check Boudourides, Collective Hysteresis and Multistability in Threshold Networks, "
    "and use its model on your own law or network.\n\n"
    "The model is dx/dt = -x + F(alpha u + beta W x). x holds the active share of each node, F is "
    "the distribution of thresholds (the law), u is the stimulus, beta is the strength of the "
    "feedback, and the rows of W add up to 1.",
    epilog="thresholdnet COMMAND --help gives the options of a command, and an example.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (verify, expand, cusp, equilibria, branches, network):
    summary = (command.__doc__ or "").partition("\n")[0]  # given in full, so that it is not cut
    app.command(cls=GroupedHelp, short_help=summary)(command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"thresholdnet {version('thresholdnet')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """The options that come before a command."""


def main() -> None:
    """Exit 0: done. 1: a claim failed, or there is no result. 2: bad input. 130: interrupted."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        try:
            app(prog_name="thresholdnet")
        finally:
            sys.stdout.flush()
    except (InputError, NoResult) as error:
        print(f"thresholdnet: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except BrokenPipeError:  # the reader has what it wanted, as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
