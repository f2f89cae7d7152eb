"""The commands and their flags. Each command is a record, which typer fills in from the arguments."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from ..version import __version__

Text = str | None
Texts = list[str] | None
Count = int | None
File = Path | None
# The flags that go to `Industry.read` under their own names.
READING = (
    *("directed", "weight", "size", "threshold", "decimal", "format", "encoding", "separator", "header", "sheet"),
    *("source", "target", "tie", "project", "missing", "id_column", "name_column"),
)


def _flag(metavar: str | None, about: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=about, show_default=False)


@dataclass
class Request:
    graph: Annotated[File, _flag("FILE", "Your network: an edge list, a matrix or a graph file.")] = None
    nodes: Annotated[File, _flag("FILE", "A node list: names, firms with no tie, seed and misfit columns.")] = None
    directed: Annotated[bool | None, _flag(None, "Each tie's first firm watches its second only.", "--directed")] = None
    weight: Annotated[Text, _flag("COLUMN", "The column that says how much each tie counts.")] = None
    size: Annotated[Text, _flag("COLUMN", "The column of the firms' sizes, in any unit.")] = None
    threshold: Annotated[Text, _flag("COLUMN", "The column of how hard each firm is to convince, from 0 to 1.")] = None
    settings: Annotated[Texts, _flag("FIELD=VALUE", "Set one of the fields below. Repeatable.", "--set")] = None
    scenario: Annotated[File, _flag("FILE", "A TOML file of fields. Flags override it.")] = None
    replications: Annotated[Count, _flag("N", "Runs of each scenario or placement. Default: 500.")] = None
    seed: Annotated[Count, _flag("N", "The seed of the random numbers. Default: 1.")] = None
    workers: Annotated[Count, _flag("N", "Threads to use. Default: one a core.")] = None
    scheduler: Annotated[Text, _flag("ADDRESS", "A Dask scheduler to do the work.")] = None
    out: Annotated[File, _flag("FOLDER", "Where results go. Default: a new folder here, named for the command.")] = None
    overwrite: Annotated[bool, _flag(None, "Replace the results that --out holds.", "--overwrite")] = False
    quiet: Annotated[bool, _flag(None, "Show no progress bar.", "--quiet")] = False
    format: Annotated[Text, _flag("NAME", "edgelist, adjlist, matrix, graphml, gexf, gml, pajek or mtx.")] = None
    encoding: Annotated[Text, _flag("NAME", "The files' encoding, such as cp1252.")] = None
    separator: Annotated[Text, _flag("TEXT", "What separates columns, such as ';', tab or space.")] = None
    decimal: Annotated[Text, _flag("MARK", "The decimal mark of weights, sizes and thresholds: '.' or ','.")] = None
    header: Annotated[bool | None, _flag(None, "Whether the first row names columns.", "--header/--no-header")] = None
    source: Annotated[
        Text, _flag("COLUMN", "The column of each tie's first firm: its title, or its number from 1.")
    ] = None
    target: Annotated[Text, _flag("COLUMN", "The column of each tie's second firm.")] = None
    tie: Annotated[Text, _flag("COLUMN", "The column that says whether a row's pair is tied.")] = None
    project: Annotated[Text, _flag("COLUMN", "In a table of firms and their directors or the like, the firms.")] = None
    missing: Annotated[Text, _flag("TEXT", "What a table holds in place of a firm, such as NA.")] = None
    sheet: Annotated[Text, _flag("SHEET", "The sheet of a workbook that holds the ties.")] = None
    id_column: Annotated[Text, _flag("COLUMN", "The node list's column that the ties refer to.")] = None
    name_column: Annotated[Text, _flag("COLUMN", "The node list's column of names, or a graph's attribute.")] = None


@dataclass
class Run(Request):
    """Estimate how likely a cascade is in one scenario.

    \b
    Example:
      misfits run --graph edges.csv --nodes firms.csv --set threshold_mean=0.9 --out out
    """

    networks: Annotated[Count, _flag("N", "Without --graph, how many networks to draw. Default: 20.")] = None
    curves: Annotated[bool, _flag(None, "Whether to keep adoption by period. Default: yes.")] = True
    details: Annotated[bool, _flag(None, "Also write each firm's chance and time of adopting.", "--details")] = False


@dataclass
class Sweep(Run):
    """Run every combination of some fields' values.

    \b
    Example:
      misfits sweep --grid rewiring=0.2,0.4,0.8 --grid misfit_share=0:0.1:0.05 --out out
    """

    grid: Annotated[Texts, _flag("FIELD=VALUES", "A,B,C or FIRST:LAST:STEP. May be repeated.")] = None


@dataclass
class Compare(Request):
    """Say which firms to approach, and write a report.

    Seeds are firms that go digital first, and misfits are quick to follow a digital neighbour.

    \b
    Example:
      misfits compare --graph edges.csv --nodes firms.csv --size revenue --set seed_count=3 --search --out out
    """

    search: Annotated[bool, _flag(None, "Also search for the best firms. It can take minutes.", "--search")] = False
    search_runs: Annotated[Count, _flag("N", "Runs for each role and for the plan. Default: by size.")] = None


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"misfits {__version__}")
        raise typer.Exit


def _misfits(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Simulate firms that go digital by copying the neighbours that outperform them.

    \b
    Example:
      misfits compare --graph edges.csv --nodes firms.csv --out out
    """


def _fields() -> str:
    """A list for the help, which the mark that leads it keeps from being rewrapped."""
    from ..model.outcomes import CascadeDefinition
    from ..model.scenario import Scenario

    lines = ["\b", "Fields of --set, with their defaults. The last three say what counts as a cascade:"]
    for record in (Scenario, CascadeDefinition):
        for name, field in record.model_fields.items():
            choices = f" It is {record.allowed(name)}." if isinstance(field.default, str) else ""
            about = f"{field.description}{choices}".replace("or a function.", "or FILE.py:NAME.")
            lines += textwrap.wrap(f"  {f'{name}={field.default}'.lower():28} {about}", 78, subsequent_indent=" " * 31)
    return "\n".join(lines)


def parse(arguments: Sequence[str]) -> Request | int | None:
    """What the arguments ask for, or an exit code if it was only help."""
    settings = {"help_option_names": ["-h", "--help"], "max_content_width": 120}
    app = typer.Typer(callback=_misfits, add_completion=False, rich_markup_mode=None, context_settings=settings)
    fields = _fields() if {"-h", "--help"} & {*arguments[1:]} else None  # they take a moment to import
    for command in (Run, Sweep, Compare):
        app.command(epilog=fields)(command)
    return typer.main.get_command(app).main(list(arguments) or ["--help"], "misfits", standalone_mode=False)
