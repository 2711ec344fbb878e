"""The Processing provider and its algorithms, one folder per toolbox group."""
