"""How far the claims of the paper carry."""
