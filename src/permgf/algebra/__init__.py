"""From a polynomial system to terms, polynomials, recurrences and asymptotics."""
