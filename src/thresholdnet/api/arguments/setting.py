"""Read a law with beta, u and alpha, as a user gives them."""

from thresholdnet.api.arguments.numbers import float_sized, read_alpha, read_beta
from thresholdnet.errors import InputError
from thresholdnet.laws import read_law
from thresholdnet.model.setting import Setting


def read_setting(law: object, beta: object, u: object, alpha: object = None) -> Setting:
    """Read a law with beta, u and alpha. By default alpha is 1."""
    given = {"law": law, "beta": beta, "u": u}
    if missing := [name for name, value in given.items() if value is None]:
        raise InputError(f"the theorems need law, beta and u; give {' and '.join(missing)} too")
    numbers = {"beta": read_beta(beta), "u": u, "alpha": read_alpha(1 if alpha is None else alpha)}
    return Setting(read_law(law).text, *(float_sized(x, name) for name, x in numbers.items()))
