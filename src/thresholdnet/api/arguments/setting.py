"""Read a law with beta, u and alpha, as a user gives them."""

from thresholdnet.api.arguments.coupling import Number
from thresholdnet.errors import InputError
from thresholdnet.formula import number, positive, size
from thresholdnet.laws import LawLike, read_law
from thresholdnet.model.setting import Setting

MAX_DIGITS = 100


def read_setting(law: LawLike, beta: Number, u: Number, alpha: Number = None) -> Setting:
    """alpha is 1 unless it is given."""
    given = {"law": law, "beta": beta, "u": u}
    if missing := [name for name, value in given.items() if value is None]:
        raise InputError(f"the theorems need law, beta and u; give {' and '.join(missing)} too")
    sensitivity = positive(1 if alpha is None else alpha, "alpha")
    setting = Setting(read_law(law).text, number(beta, "beta"), number(u, "u"), sensitivity)
    if setting.beta < 0:
        raise InputError(f"beta must not be negative, and is {beta}")
    if max(map(size, (setting.beta, setting.u, setting.alpha))) > MAX_DIGITS * 10 / 3:
        raise InputError(f"beta, u or alpha is past the limit of {MAX_DIGITS} digits")
    return setting
