"""Check a certificate. The exit status is 0 if it is proved, 1 if not, and 2 for no certificate."""

import argparse
import sys

from permgf_check import NoCertificate, NotProved, verify
from permgf_check.reading import MOST_BYTES


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m permgf_check", description=__doc__)
    parser.add_argument("file")
    parser.add_argument(
        "--max-work", type=int, default=1, metavar="N", help="allow N times the usual work"
    )
    arguments = parser.parse_args()
    if arguments.max_work < 1:
        parser.error("--max-work must be at least 1")
    try:
        with open(arguments.file, "rb") as stream:
            words = verify(stream.read(MOST_BYTES + 1), arguments.max_work)
    except (OSError, NoCertificate) as error:
        print(f"This is no certificate: {error}", file=sys.stderr)
        return 2
    except NotProved as error:
        print(f"NOT PROVED: {error}", file=sys.stderr)
        return 1
    print(words)
    return 0


if __name__ == "__main__":
    sys.exit(main())
