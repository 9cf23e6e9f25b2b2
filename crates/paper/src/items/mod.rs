//! The paper's own tables and figures.

mod born;
mod curves;
mod diagram;
mod limits;
mod pade;
mod planes;
mod quark_spin;
mod surfaces;
mod table1;

use crate::section::Item;

pub(crate) use pade::pade;

pub(crate) const ITEMS: &[Item] = &[
    Item {
        name: "table1",
        title: "Table I: intercepts, frequencies and phases",
        compute: table1::table1,
    },
    Item {
        name: "phases",
        title: "The phases for both initial conditions",
        compute: table1::phases,
    },
    Item { name: "eq29", title: "Eq. 29: the Padé form of the frequency", compute: pade::eq29 },
    Item { name: "born", title: "Eq. 30: the Born initial condition", compute: born::born },
    Item {
        name: "eq33",
        title: "Eq. 33: the asymptotics of ΔΣ, and its period",
        compute: table1::eq33,
    },
    Item { name: "limits", title: "No quarks, and large $N_c$", compute: limits::limits },
    Item {
        name: "surfaces",
        title: "Eq. A5 and B1: the fitted surfaces",
        compute: surfaces::equations,
    },
    Item { name: "fig1", title: "Fig. 1: the polarized dipole amplitudes", compute: diagram::fig1 },
    Item { name: "fig2", title: "Fig. 2: the amplitudes in the plane", compute: planes::fig2 },
    Item { name: "fig3", title: "Fig. 3: the amplitudes change sign", compute: curves::fig3 },
    Item { name: "fig4", title: "Fig. 4: ΔΣ changes sign", compute: curves::fig4 },
    Item { name: "fig5", title: "Fig. 5: matching to DSSV14", compute: quark_spin::fig5 },
    Item { name: "fig6", title: "Fig. 6: the quark spin at small $x$", compute: quark_spin::fig6 },
    Item {
        name: "fig7",
        title: "Fig. 7: the second derivative of the logarithm",
        compute: curves::fig7,
    },
    Item { name: "fig8", title: "Fig. 8: extrapolating the amplitudes", compute: surfaces::fig8 },
    Item {
        name: "fig9",
        title: "Fig. 9: the oscillation with the growth removed",
        compute: curves::fig9,
    },
    Item { name: "fig10", title: "Fig. 10: extrapolating ΔΣ", compute: surfaces::fig10 },
];
