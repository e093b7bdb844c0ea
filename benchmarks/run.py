"""All benchmarks, or those named: `python benchmarks/run.py [SECTION ...]`.

The tables are Markdown, for docs/performance.md. The run stops if two answers disagree.
"""

import sys

import alone
import peers

SECTIONS = {
    section.__name__: section
    for section in (
        peers.tilescope,
        peers.permuta,
        peers.singular,
        alone.cases,
        alone.growth,
        alone.surveys,
    )
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - SECTIONS.keys():
        sys.exit(f"no section is called {', '.join(unknown)}; there are {', '.join(SECTIONS)}")
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
