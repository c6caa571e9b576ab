"""The `smokemort` command. Each subcommand imports what it needs, so that `read` starts quickly."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from smokemort import __version__, project
from smokemort.errors import InputError, SmokemortError
from smokemort.settings.hints import Hints

_CHOICES = {
    "decimal": ("point", "comma"),
    "prevalence_unit": ("share", "percent"),
    "only": ("deaths", "population"),
    "population_is": ("person_years", "mean"),
    "population_on": ("mid_year", "year_end", "year_start"),
    "holds": ("deaths", "population", "current", "former"),
    "margins": ("combine", "sex_only"),
    "hcd_causes": ("103", "104"),
}
_FLAGS = [hint for hint in fields(Hints) if "help" in hint.metadata]


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object) -> None:
        print(f"smokemort {__version__} (code {project.code_digest()[:8]})")
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    _print_any_text()
    options = _options(sys.argv[1:] if arguments is None else arguments)
    try:
        options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        print("smokemort: interrupted.", file=sys.stderr)
        return 130
    except Exception as problem:
        if os.environ.get("SMOKEMORT_DEBUG"):
            raise
        error = _as_error(problem)
        print(f"smokemort: {error}", file=sys.stderr)
        if getattr(options, "json", False):
            print(json.dumps({"status": error.status, "exit_code": error.exit_code, "error": str(error)}))
        return error.exit_code
    return 0


def _print_any_text() -> None:
    """Windows gives redirected output a code page, which lacks the letters of many places' names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


def _options(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    options, unknown = parser.parse_known_args(arguments)
    if unknown and any(argument.startswith("--postgres") for argument in arguments):
        # The shell splits an address at a space, so these may be part of a password.
        parser.error("unrecognized arguments. See --help, and put the address after --postgres in quotes.")
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    return options


def _as_error(problem: Exception) -> SmokemortError:
    if isinstance(problem, SmokemortError):
        return problem
    if isinstance(problem, OSError):
        return SmokemortError(str(problem))
    return SmokemortError(f"unexpected {type(problem).__name__}: {problem}. Set SMOKEMORT_DEBUG=1 for details.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="smokemort", description="Estimate the deaths that smoking causes.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and a hash of the code")
    commands = parser.add_subparsers(required=True, metavar="command")

    refresh = commands.add_parser("refresh", help="build, check and publish the results")
    refresh.add_argument("--data", type=Path, metavar="DIR", help="data folder ($SMOKEMORT_DATA, else the examples)")
    refresh.add_argument("--out", type=Path, metavar="DIR", default=Path("out"), help="where to publish (out)")
    refresh.add_argument("--postgres", metavar="URL", help="also publish to this PostgreSQL database")
    refresh.add_argument("--postgres-schema", metavar="NAME", default="smokemort", help="its schema (smokemort)")
    refresh.add_argument("--force", action="store_true", help="build every dataset, even if nothing changed")
    refresh.add_argument("--json", action="store_true", help="print a JSON summary in place of the estimates")
    refresh.set_defaults(run=_refresh)

    export = commands.add_parser("export", help="write marts as a workbook or as CSV files")
    export.add_argument("marts", nargs="*", metavar="MART", help="the marts to write (those that people hand on)")
    export.add_argument("--to", type=Path, required=True, metavar="FILE.xlsx|FOLDER", help="a folder gets CSV files")
    export.add_argument("--dataset", action="append", default=[], metavar="NAME", help="only this one; repeatable")
    export.set_defaults(run=_export)

    dashboard = commands.add_parser("dashboard", help="write a dashboard for Superset to import")
    dashboard.add_argument("--to", type=Path, required=True, metavar="FILE.zip", help="the file to write")
    dashboard.add_argument("--postgres", metavar="URL", help="read this PostgreSQL database, not the DuckDB file")
    dashboard.add_argument("--postgres-schema", metavar="NAME", default="smokemort", help="its schema (smokemort)")
    dashboard.set_defaults(run=_dashboard)
    for command in (export, dashboard):
        command.add_argument("--out", type=Path, metavar="DIR", default=Path("out"), help="the release (out)")

    read = commands.add_parser("read", help="print the rows understood from a file, or what a folder holds")
    read.add_argument("file", type=Path, metavar="FILE|DIR")
    for hint in _FLAGS:
        flag = f"--{hint.name.replace('_', '-')}"
        kind = _scale if hint.name == "scale" else str
        read.add_argument(flag, type=kind, choices=_CHOICES.get(hint.name), help=hint.metadata["help"])
    read.add_argument("--quick", action="store_true", help="sum up a folder without running a refresh's checks")
    read.set_defaults(run=_read)

    download = commands.add_parser("download", help="fetch public source files into a dataset folder")
    sources = download.add_subparsers(required=True, metavar="source", dest="source")
    us = sources.add_parser("us", help="NCHS death records and SEER populations")
    us.add_argument("--years", required=True, metavar="A-B", help="a year or a range, from 1968")
    us.add_argument("--seer-last-year", type=int, default=2024, metavar="YEAR", help="SEER's vintage (2024)")
    nhanes = sources.add_parser("nhanes", help="NHANES smoking histories, linked to deaths")
    nhanes.add_argument("--years", default="2001-2018", metavar="A-B", help="the cycles of these years (2001-2018)")
    for source in (us, nhanes, sources.add_parser("who", help="the WHO Mortality Database")):
        source.add_argument(
            "--to", "--out", type=Path, metavar="DIR", help="dataset folder (data/ and the source's name)"
        )
        source.add_argument("--base-url", metavar="URL", help="a mirror, in place of the publishers' hosts")
        source.add_argument("--retries", type=int, default=4, metavar="N", help="tries that fetch nothing new (4)")
        source.set_defaults(run=_download)
    return parser


def _scale(text: str) -> float | None:
    try:
        return Hints(scale=float(text)).scale
    except ValueError:
        raise argparse.ArgumentTypeError("give a number above 0 and up to a million, such as 1000") from None


def _refresh(options: argparse.Namespace) -> None:
    from smokemort.loading.folders import data_folder
    from smokemort.publish import summary
    from smokemort.publish.postgres import Postgres
    from smokemort.publish.refresh import refresh

    postgres = Postgres(options.postgres, options.postgres_schema) if options.postgres else None
    result = refresh(options.data or data_folder(), options.out, postgres=postgres, force=options.force)
    print(json.dumps(result, indent=2) if options.json else summary.as_text(result))


def _export(options: argparse.Namespace) -> None:
    from smokemort.export import spreadsheets

    for path in spreadsheets.export(options.out, options.to, options.marts, options.dataset):
        print(f"Wrote {path}")


def _dashboard(options: argparse.Namespace) -> None:
    from smokemort.export import superset

    superset.write(options.out, options.to, options.postgres, options.postgres_schema)
    print(f"Wrote {options.to}. In Superset, open Dashboards and import it.")


def _read(options: argparse.Namespace) -> None:
    hints = Hints(**{hint.name: getattr(options, hint.name) for hint in _FLAGS})
    if not options.file.is_dir():
        from smokemort.loading.listing import print_rows

        print_rows(options.file, hints, sys.stdout.buffer, sys.stderr)
    elif hints != Hints():
        raise InputError(
            f"{options.file}: flags describe one file. For a folder, write them under `files` in dataset.yml."
        )
    else:
        from smokemort.loading.overview import print_overview
        from smokemort.publish.checking import check

        print_overview(options.file, sys.stdout, None if options.quick else check)


def _download(options: argparse.Namespace) -> None:
    from smokemort import download

    if options.source == "nhanes":
        plan = download.nhanes(options.years)
    else:
        plan = download.us(options.years, options.seer_last_year) if options.source == "us" else download.who()
    download.fetch_all(plan, options.to or Path("data") / options.source, options.base_url, options.retries)
