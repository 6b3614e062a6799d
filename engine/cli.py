"""The `khlab` command. Each subcommand imports what it needs, so that --help is instant."""

import argparse
import io
import json
import logging
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import __version__
from .errors import KhlabError
from .units import G_PER_UNIT

if TYPE_CHECKING:
    from .cases.result import Result

REFUSED = 2


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console without Greek must not stop a run
    parser = _parser()
    arguments, extra = parser.parse_known_args(argv)
    if extra and arguments.command is not _serve:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    arguments.extra = extra
    try:
        return int(arguments.command(arguments))
    except KhlabError as error:
        print(f"khlab: {error}", file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"khlab: {error.filename or 'error'}: {error.strerror}.", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return REFUSED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="khlab", description="Seismic coefficients for quay walls and dams.")
    parser.add_argument("--version", action="version", version=f"khlab {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, function: Callable[[argparse.Namespace], int], summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(command=function)
        return command

    serve = add("serve", _serve, "Start the app. Other flags go to Streamlit, such as --server.baseUrlPath.")
    serve.add_argument("--host", "--address", "--server.address", help="address to listen on (default: 127.0.0.1)")
    serve.add_argument("--port", "--server.port", type=int, help="port to listen on (default: 8501)")

    run = add("run", _run, "Calculate case files.")
    run.add_argument("cases", nargs="+", type=Path, metavar="CASE.json")
    run.add_argument("--json", action="store_true", help="print one line of JSON per case")

    record = add("record", _record, "Print what an accelerogram file holds.")
    record.add_argument("files", nargs="+", type=Path, metavar="FILE")
    record.add_argument("--units", choices=list(G_PER_UNIT), help="for a file that does not state them")
    record.add_argument("--dt", type=float, metavar="S", help="time step, for a file that does not state it")
    record.add_argument("--channel", type=int, metavar="N", help="from 0 (default: the first horizontal one)")
    record.add_argument("--json", action="store_true", help="print one line of JSON per file")

    sweep = add("sweep", _sweep, "Calculate a case over ranges of its inputs.")
    sweep.add_argument("case", type=Path, metavar="CASE.json")
    sweep.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="PATH=VALUES",
        help="as kh=0:0.3:7 or layers.0.friction_angle_deg=30,35,40",
    )
    sweep.add_argument("--out", type=Path, metavar="FILE.csv", help="default: standard output")

    report = add("report", _report, "Write a calculation report of one case or several.")
    report.add_argument("cases", nargs="+", type=Path, metavar="CASE.json")
    report.add_argument("--out", type=Path, required=True, metavar="FILE", help="ending in .html or .xlsx")
    report.add_argument("--project", default="")
    report.add_argument("--author", default="")

    backup = add("backup", _backup, "Copy the store of saved cases and uploads, even while the server runs.")
    backup.add_argument("file", type=Path, metavar="FILE")

    examples = add("examples", _examples, "Write the worked examples as case files.")
    examples.add_argument("folder", type=Path, metavar="DIR")
    return parser


def _serve(arguments: argparse.Namespace) -> int:
    from streamlit.web import cli

    script = Path(__file__).resolve().parents[1] / "streamlit_app.py"
    flags = [f"--server.address={arguments.host}"] if arguments.host else []
    flags += [f"--server.port={arguments.port}"] if arguments.port else []
    cli.main(["run", str(script), *flags, *arguments.extra], prog_name="khlab serve")
    return 0


def _read_case(path: Path) -> dict[str, Any]:
    from .cases.files import MAX_CASE_BYTES, parse_case

    try:
        with path.open("rb") as stream:
            return parse_case(stream.read(MAX_CASE_BYTES + 1), path.name)
    except OSError as error:
        raise KhlabError(f"The case file cannot be read: {error.strerror}.") from None


def _each(paths: list[Path], calculate: Callable[[Path], "Result"], as_json: bool) -> int:
    """Print a result per path. One that is refused does not stop the others."""
    from .export.text import printable, result_text

    status = 0
    for path in paths:
        try:
            result = calculate(path)
            print(json.dumps(result.as_json(), allow_nan=False) if as_json else result_text(result) + "\n", flush=True)
        except BrokenPipeError:
            raise
        except Exception as error:
            message = str(error)
            if not isinstance(error, KhlabError):
                logging.getLogger("khlab").exception("Unexpected failure in %s", path)
                message = f"khlab failed on this case, which is a fault of the program ({type(error).__name__})."
            print(printable(f"khlab: {path}: {message}"), file=sys.stderr)
            if as_json:
                print(json.dumps({"error": message}), flush=True)
            status = REFUSED
    return status


def _run(arguments: argparse.Namespace) -> int:
    from .cases.runner import run_case

    return _each(arguments.cases, lambda path: run_case(_read_case(path), path.parent), arguments.json)


def _record(arguments: argparse.Namespace) -> int:
    from dataclasses import replace

    from .cases.records import file_at
    from .cases.registry import new_case
    from .cases.runner import run_case

    def calculate(path: Path) -> "Result":
        record = {"file": str(path), "units": arguments.units, "dt_s": arguments.dt, "channel": arguments.channel}
        try:
            result = run_case(new_case("record", {"record": record}), Path())
        except KhlabError as error:
            flags = error.message.replace("give units:", "give --units:").replace(
                "give dt_s,", "give --dt, the key dt_s,"
            )
            raise KhlabError(flags) from None
        file = file_at(path)
        used = file.first_horizontal if arguments.channel is None else arguments.channel
        channels = [
            f"Channel {index}: {channel.component or 'unnamed'}{', vertical' * channel.vertical}, "
            f"{len(channel.values):,} samples in "
            f"{channel.units or arguments.units}{' (shown above)' * (index == used)}."
            for index, channel in enumerate(file.channels)
        ]
        sheets = [table for table in result.sheets if arguments.json and table.key == "spectrum"]
        return replace(result, sheets=sheets, notes=[f"Format: {file.format}.", *channels])

    return _each(arguments.files, calculate, arguments.json)


def _check_output(path: Path | None, inputs: list[Path]) -> None:
    """Before the work, so that none of it is lost."""
    if path and (not path.parent.is_dir() or path.is_dir()):
        raise KhlabError(f"{path} cannot be written; give a file in a folder that exists.")
    if path and path.resolve() in [case.resolve() for case in inputs]:
        raise KhlabError(f"{path} is the case itself; write to another file.")


def _progress_bar(fraction: float, text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r[{'#' * round(30 * fraction):30}] {text}", end="\n" * (fraction == 1), file=sys.stderr, flush=True)


def _sweep(arguments: argparse.Namespace) -> int:
    from .cases import sweep
    from .export.csv_file import csv_bytes

    _check_output(arguments.out, [arguments.case])
    case, varied = _read_case(arguments.case), {}
    for option in arguments.vary:
        path, _, values = option.partition("=")
        if path in varied:
            raise KhlabError("This input is varied twice; give it once.", path)
        varied[path] = sweep.parse_values(values, path)
    found = sweep.run_sweep(case, sweep.grid(case, varied), arguments.case.parent, _progress_bar)
    data = csv_bytes(found.table(), keys_as_header=True)
    if arguments.out:
        arguments.out.write_bytes(data)
    else:
        print(data.decode("utf-8-sig").replace("\r\n", "\n"), end="")
    if failed := sum(map(bool, found.errors)):
        print(
            f"khlab: {failed} of {len(found.errors)} points have no solution; the column error says why.",
            file=sys.stderr,
        )
    return 0


def _report(arguments: argparse.Namespace) -> int:
    from .cases.runner import run_case
    from .export.report import MAX_CASES, Cover, report_html
    from .export.workbook import report_xlsx

    suffix, results = arguments.out.suffix.lower(), []
    if suffix not in (".html", ".htm", ".xlsx") or len(arguments.cases) > MAX_CASES:
        raise KhlabError(f"A report goes to a file ending in .html or .xlsx, and takes at most {MAX_CASES} cases.")
    _check_output(arguments.out, arguments.cases)
    for path in arguments.cases:
        try:
            results.append(run_case(_read_case(path), path.parent))
        except KhlabError as error:  # a report with a case missing would look whole
            raise KhlabError(f"{path}: {error} No report was written.") from None
    cover = Cover(arguments.project, arguments.author)
    arguments.out.write_bytes(
        report_xlsx(results, cover) if suffix == ".xlsx" else report_html(results, cover).encode("utf-8", "replace")
    )
    print(arguments.out)
    return 0


def _backup(arguments: argparse.Namespace) -> int:
    from .cases.store import Store

    Store().backup(arguments.file)
    print(arguments.file)
    return 0


def _examples(arguments: argparse.Namespace) -> int:
    from .cases.files import case_json, file_stem, spelled_out_case
    from .cases.registry import TITLES, examples_of

    files = {
        arguments.folder / f"{method}-{file_stem(name)}.json": case_json(spelled_out_case(case)) + "\n"
        for method in TITLES
        for name, case in examples_of(method).items()
    }
    for path, text in files.items():
        if path.exists() and path.read_bytes() != text.encode():
            raise KhlabError(f"{path} exists and differs from the example; move it, or choose another folder.")
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        path.write_bytes(text.encode())
        print(path)
    return 0
