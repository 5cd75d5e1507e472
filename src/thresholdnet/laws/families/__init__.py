"""The built-in families of laws, each stated as one SymPy formula."""
