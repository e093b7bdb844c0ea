"""The commands. Each module has one: its options are the parameters of its work.

A module imports the API inside that work, so the process that reads the options stays light.
"""

MODULES = {
    **{
        name: name
        for name in (
            *("asymptotics", "batch", "cache", "closure", "compare", "count", "decompose"),
            *(
                "explain",
                "family",
                "gf",
                "guess",
                "moments",
                "plot",
                "recurrence",
                "report",
                "sample",
            ),
            *("prove", "simples", "summary", "system", "verify", "wilf"),
        )
    },
    "from-simples": "from_simples",
    "list": "members",
}
