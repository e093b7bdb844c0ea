"""The one kind of grammar that engines fill, and all that follows from it."""
