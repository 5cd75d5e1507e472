"""Check the formal proofs with Coq, and write their pages."""

import argparse
import signal
import sys
from pathlib import Path

from tools.formal import catalogue, kernel, pages, sources

ROOT = Path(__file__).parents[2]


def run(source: Path, out: Path, pin: bool = False, replay: bool = False) -> str:
    """Check the proofs, write their pages, and return a summary. The files are read once, so the
    text that Coq checks is the text that the pages show."""
    pages.withdraw(out)
    files = sources.read(source)
    sources.check_commands(files)
    statements = catalogue.statements(files)
    if pin:
        files[catalogue.PINS] = catalogue.pins(files)
        (source / catalogue.PINS).write_text(files[catalogue.PINS], "utf-8")
    catalogue.check_pins(files)
    names = catalogue.theorems(statements)
    axioms = kernel.check(files, names, {}, also=sources.coq_files(files), replay=replay)
    pages.publish(out, pages.render(files, statements))
    rows = [
        f"{s.id:<28}formal  {s.title}{' (in part)' if s.not_formal else ''}" for s in statements
    ]
    classical = ", ".join(name for name in axioms if name in kernel.AXIOMS)
    rows.append(f"Coq checked {len(names)} theorems. Axioms: {classical}.")
    if computed := [name for name, intervals in names.items() if intervals]:
        rows.append(f"These also use Coq's machine integers: {', '.join(computed)}.")
    if replay:
        rows.append("coqchk replayed the compiled proofs.")
    return "\n".join(rows)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.formal", description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "reports/formal", metavar="FOLDER")
    parser.add_argument("--pin", action="store_true", help="accept the statements as they now are")
    parser.add_argument("--replay", action="store_true", help="check again with coqchk")
    options = parser.parse_args(arguments)
    if not kernel.installed():
        print(kernel.INSTALL, file=sys.stderr)
        return 2
    try:
        print(run(ROOT / "formal", options.out, options.pin, options.replay))
    except (sources.Rejected, OSError, KeyboardInterrupt) as error:
        print(f"Nothing is claimed: {str(error) or 'interrupted'}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.exit(main(sys.argv[1:]))
