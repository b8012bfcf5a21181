"""Word lists, grammars and BiGrammars, compiled to graphs."""
