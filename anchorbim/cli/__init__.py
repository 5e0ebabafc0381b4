"""The `anchorbim` command. Each command is a function in the module of its name, imported only when it is called."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from difflib import get_close_matches
from importlib import import_module

from anchorbim.cli.streams import reader_may_leave, say
from anchorbim.cli.termination import run_until_terminated
from anchorbim.errors import InputError, PluginError
from anchorbim.support.collector import keep_freed_memory, made_to_last
from anchorbim.support.startup import allow_import_shortcuts
from anchorbim.version import __version__

COMMANDS = {
    "check": "Find, measure and verify the fastenings of IFC models.",
    "open": "Work on a building in the browser.",
    "calc": "Verify typed-in cases.",
    "select": "Find the products that hold.",
    "accept": "Accept the `review` findings of a report.",
    "diff": "Compare two reports.",
    "init": "Write a settings file from what a model lacks.",
    "loads": "Write a load table to fill in.",
    "ids": "Write what a model should carry, as an IDS file.",
    "products": "List the catalogue, or show one product.",
    "plugins": "List, create and verify plugins.",
    "schema": "Print the JSON Schema of a file format.",
    "serve": "Start the HTTP service.",
}
UNUSABLE = 2
INTERRUPTED = 130
_HELP = ["--help", "-h"]


def usage() -> str:
    commands = "\n".join(f"  {name:<10}{purpose}" for name, purpose in COMMANDS.items())
    return (
        "Usage: anchorbim COMMAND [ARGS]...\n\n"
        "Check steel plates anchored to concrete, to EN 1992-4.\n\n"
        f"Commands:\n{commands}\n\n"
        "`anchorbim COMMAND --help` gives a command's options, `anchorbim --version` the version.\n"
        "Exit code: 0 all pass; 1 something fails; 2 unusable input; 3 something is review or unchecked."
    )


def run() -> int:
    """As a program of its own, which need not search all that it built for garbage on its way out."""
    keep_freed_memory()
    allow_import_shortcuts()
    code = run_until_terminated(main)
    gc.freeze()
    return code


def main(argv: Sequence[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our arrays are small, and its idle threads spin
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # closed by the caller, or started without a console
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page has no ψ
    try:
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except (InputError, PluginError) as error:
        return _refuse(str(error))
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if os.environ.get("ANCHORBIM_DEBUG"):
            raise
        # Python's own exit code would be 1, which means that a fastening fails.
        return _refuse(f"internal error: {error!r}; set ANCHORBIM_DEBUG=1 for the traceback")


def _dispatch(arguments: list[str]) -> int:
    if not arguments or arguments[0] in _HELP:
        say(f"{usage()}\n", sys.stdout)
        return 0 if arguments else UNUSABLE
    command, *rest = arguments
    if command == "--version":
        say(f"anchorbim {__version__}\n", sys.stdout)
        return 0
    if command not in COMMANDS:
        nearest = get_close_matches(command, COMMANDS, n=1)
        hint = f"did you mean {nearest[0]!r}?" if nearest else "see `anchorbim --help`"
        raise InputError(f"unknown command {command!r}; {hint}")
    with made_to_last():
        import typer

        module = import_module(f"anchorbim.cli.{command}")
    if (app := getattr(module, "app", None)) is None:  # only a command with subcommands has its own
        app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
        app.command()(getattr(module, command))
    app.rich_markup_mode = None  # square brackets in help are text, and rich is slow to import
    try:
        with reader_may_leave(sys.stdout) if rest and rest[-1] in _HELP else nullcontext():  # typer prints the help
            app(rest, prog_name=f"anchorbim {command}", help_option_names=_HELP)
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def _refuse(message: str) -> int:
    say("error: " + " ".join(message.splitlines()) + "\n", sys.stderr)
    return UNUSABLE
