"""From singularities to the growth of the terms."""
