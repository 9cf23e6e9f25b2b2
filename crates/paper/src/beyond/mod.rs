//! Results that are not in the paper.

mod convergence;
mod exact;
mod flavors;
mod g1;
mod newer_sets;
mod spin;

use crate::section::Item;

pub(crate) const ITEMS: &[Item] = &[
    Item { name: "exact", title: "Table I, exactly", compute: exact::table1 },
    Item { name: "flavors", title: "α and ω against $N_f$", compute: flavors::paper },
    Item {
        name: "convergence",
        title: "Convergence to the continuum",
        compute: convergence::figure,
    },
    Item {
        name: "sets",
        title: "The intercepts of the five singlet sets",
        compute: flavors::all_sets,
    },
    Item {
        name: "newest",
        title: "ΔΣ from the paper's equations and the newest",
        compute: newer_sets::figure,
    },
    Item { name: "g1", title: "A fit to the measurements of $g_1$", compute: g1::fit },
    Item { name: "pulls", title: "The pulls of that fit", compute: g1::pulls },
    Item { name: "priors", title: "That fit against its prior", compute: g1::priors },
    Item { name: "spin", title: "The proton's spin at small $x$", compute: spin::moments },
    Item {
        name: "evidence",
        title: "The evidence for each set and prior",
        compute: spin::evidence,
    },
];
