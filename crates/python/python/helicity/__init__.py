"""Small-x helicity evolution of QCD, after Kovchegov and Tawabutr, arXiv:2005.07285.

Functions are the commands of `helicity`, keywords are their flags, and attributes are their JSON
keys. A keyword that is left out or None takes the command's default, which
`helicity COMMAND --help` prints. These keywords are shared:

equations
    A name that `equations()` lists, the path of a JSON file, or a dict of the same form.
nf, nc, ir_cutoff
    The numbers of flavours and colours, and whether 1/Λ bounds the dipole size.
coupling, lambda_qcd, lambda2
    "fixed" or "running", with Λ_QCD in GeV and the proton's scale Λ² in GeV².
initial
    "ones", "zeros", "published", "born", a number, an expression such as "1 + 0.5*eta", a
    function `f(s10, eta)` of two arrays, or a dict of those by amplitude. A function is called
    with whole grids. Amplitudes that a dict leaves out start from 1.
progress
    True to show a line on standard error, or a function that is given its text.
plot
    A path that ends in .svg, .png or .pdf. The result's method `plot` draws it later.

Bad values raise ValueError, missing files raise OSError, and doubts are a HelicityWarning.

>>> import helicity
>>> round(helicity.intercept(equations="bkl", nf=3).alpha, 4)
3.4791
"""

from helicity._data import compare, data, infer, match
from helicity._drawing import Figure
from helicity._evolution import distribution, equations, intercept, response, solve
from helicity._files import load, reproduce
from helicity._native import VERSION
from helicity._posterior import Posterior
from helicity._results import HelicityWarning, Plane, Replicas, Response, Result
from helicity._series import extrapolate, fit

__version__ = VERSION

__all__ = [
    "Figure",
    "HelicityWarning",
    "Plane",
    "Posterior",
    "Replicas",
    "Response",
    "Result",
    "compare",
    "data",
    "distribution",
    "equations",
    "extrapolate",
    "fit",
    "infer",
    "intercept",
    "load",
    "match",
    "reproduce",
    "response",
    "solve",
]
