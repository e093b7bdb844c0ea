"""From a system to the minimal polynomial of its root, with proof."""
