"""The trusted core: proofs in ball arithmetic. docs/certificates.md is the page to audit it by.

Nothing here relies on how a centre or a guess was found. Every test is a strict comparison of
balls, which is false for a NaN ball and for any ball that leaves the question open.
"""
