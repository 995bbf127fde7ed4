"""Terms as plain data, and their texts. Nothing here calls the solver."""
