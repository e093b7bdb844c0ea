"""A grammar of gridded permutations is a `Grammar`, and a generating tree is a `Tree`."""

from permgf.grammar.rules import Grammar
from permgf.grammar.trees.rules import Tree

AnyGrammar = Grammar | Tree
