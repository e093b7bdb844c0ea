"""`permgf decompose`."""

from functools import partial
from typing import Annotated

from permgf.cli import send
from permgf.cli.options import Argument, Command, Plain
from permgf.cli.output import Session
from permgf.presentation import records, text


def _work(typed: str, format: str) -> None:
    from permgf import Permutation

    perm = Permutation(typed)
    send.note(f"Read as: {perm if len(perm) <= 30 else f'a permutation of length {len(perm):,}'}")
    tree = perm.decompose()
    if format == "json":
        send.fields(permutation=list(perm), **records.tree(tree))
    else:
        send.line(text.inflation(tree) + ("\n" + text.outline(tree) if len(perm) <= 200 else ""))


def decompose(
    session: Session, typed: Annotated[str, Argument("PERM")], format: Plain = "text"
) -> None:
    """The substitution decomposition of a permutation; - reads it from standard input.

    Examples:
      permgf decompose 479832156
      permgf decompose "[2,4,6,8,10,1,3,5,7,9]" --json
    """
    session.run(partial(_work, session.text(typed), format))


COMMAND = Command(decompose, local=True)
