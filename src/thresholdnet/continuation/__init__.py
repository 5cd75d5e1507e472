"""Follow branches of equilibria and of cusps. The proofs along them are made in certify/."""
