"""`rotorsim example`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rotorsim.cli import terminal
from rotorsim.cli.options import Force, Json
from rotorsim.errors import InputError


def example(
    name: Annotated[
        str | None, Argument(metavar="NAME", help="Leave it out to list them all.")
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="Copy the model here, and do not print it."),
    ] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """List the bundled models, or print or copy one."""
    import tomllib

    from rotorsim.input.examples import examples
    from rotorsim.outputs.files import replacing

    texts = {name: path.read_text("utf-8") for name, path in examples().items()}
    if name is None:
        if output is not None:
            raise InputError(f"name the model to copy; choose from: {', '.join(texts)}")
        titles = {name: tomllib.loads(text).get("name", "") for name, text in texts.items()}
        if json:
            terminal.say_json({"examples": titles})
        else:
            terminal.say_pairs(list(titles.items()))
        return

    name = name.removesuffix(".toml")
    if name not in texts:
        from rotorsim.input.schema import suggest

        raise InputError(f"{name}: no such bundled model; {suggest(name, texts)}")
    if output is not None:
        with replacing(output, force) as draft:
            draft.write_text(texts[name], "utf-8")
        terminal.tell(f"Wrote {output}")
    if json:
        terminal.say_json({"name": name, "model": texts[name], "output": output and str(output)})
    elif output is None:
        terminal.say(texts[name].rstrip())
