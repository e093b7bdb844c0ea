"""From a question about a set to its findings. docs/glossary.md has the words. Read in this order:

- `planner.py` asks the engines and the reductions for offers, and orders them into a plan.
- `grammars.py` and `counters.py` carry out a plan: for a grammar, and for direct counts.
- `scheduler.py` shares the time between those two. It alone reads the clock.
- `analysis.py` keeps what is known of one set. `terms.py`, `distributions.py`, `members.py`,
  `guesses.py` and `certificates.py` each get one kind of result from it.
- `inquiry.py` asks for those results in the order in which a user wants to see them.
"""
