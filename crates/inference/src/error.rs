//! What this crate refuses, and what it only warns of.

use helicity_distributions::{Distribution, evolution};
use helicity_pdf::Species;

use crate::{Hadron, Removed};

/// Data or a request that cannot be used, with the offending value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("{name} = {value:?} is out of range: it must be {expected}")]
    OutOfRange { name: &'static str, value: f64, expected: &'static str },

    #[error("unknown target {name:?}: use p, n or d, or for an asymmetry he3")]
    UnknownTarget { name: String },

    #[error(
        "unknown target {name:?} for g1, which for ³He may be for the nucleus or for each nucleon: \
         use p, n or d"
    )]
    G1OfHelium { name: String },

    #[error("unknown observable {name:?}: use g1, a1, g1/f1 or a-par")]
    UnknownObservable { name: String },

    #[error("unknown hadron {name:?}: use pi+, pi-, K+, K-, Ksum, h+ or h-")]
    UnknownHadron { name: String },

    #[error(
        "{text:?} is no deep inelastic scattering of a lepton, with one hadron detected or none"
    )]
    Reaction { text: String },

    #[error("unknown role {name:?}: use {known}")]
    UnknownRole { name: String, known: String },

    #[error("{text:?} is not of the form NAME=ROLE")]
    NoRole { text: String },

    #[error("a role is given for {name:?}, and no table has a column or comment of that name")]
    UnknownColumn { name: String },

    #[error("no experiment, file or observable is called {name:?}: the experiments are {}", known.join(", "))]
    UnknownDataSet { name: String, known: Vec<String> },

    /// Any one of `settings`, given to [`DataReader::with_columns`](crate::DataReader::with_columns),
    /// settles it.
    #[error("{file}: {cause}. Say {}", settings.join(" or "))]
    Unclear { file: String, cause: String, settings: Vec<String> },

    #[error("{text:?} in column {column} is not a finite number")]
    NotANumber { column: String, text: String },

    #[error("the error {name} has one side in percent and the other not")]
    MixedSides { name: String },

    #[error("{place}: {cause}")]
    Point { place: String, cause: Box<Error> },

    #[error("{file} has no values, and nothing says whether it plans g1, a1 or a-par")]
    NoObservable { file: String },

    #[error("it has no independent error above zero, such as a column stat or error gives")]
    NoIndependentError,

    #[error("{what} is not g1, and cannot be fitted without {needs}")]
    NotG1 { what: String, needs: &'static str },

    #[error("{what} cannot be computed: {cause}")]
    NotComputed { what: String, cause: &'static str },

    #[error("an asymmetry of {hadron} needs the fragmentation functions of {species}")]
    NoFragmentation { hadron: Hadron, species: Species },

    #[error("a-par needs y or the beam's energy, in a column y or beam_energy, or as a comment")]
    NoBeamEnergy,

    #[error("{} and {} are both fragmentation functions of {species}: give one", names[0], names[1])]
    TwoSets { species: Species, names: [String; 2] },

    #[error("{name}: {cause}")]
    OutsideSet { name: String, cause: helicity_pdf::Error },

    #[error(transparent)]
    Set(helicity_pdf::Error),

    #[error(
        "this posterior has no non-singlet amplitudes, and no width of a prior to give them: fit again, \
         with a quantity or data that need them"
    )]
    NoNonSinglet,

    #[error(transparent)]
    Collinear(#[from] helicity_collinear::Error),

    #[error("nothing can be fitted: {}", reasons.join("; "))]
    NothingToFit { reasons: Vec<String> },

    #[error("{file} is a matrix, and no table of measurements")]
    IsMatrix { file: String },

    #[error("the matrix in {file} cannot be used: {cause}")]
    Matrix { file: String, cause: String },

    #[error("the matrix in {file} could be for the rows from {} or for those from {}", places[0], places[1])]
    MatrixForSeveral { file: String, places: [String; 2], name: String },

    #[error("{file}: line {line}: {cause}")]
    Row { file: String, line: usize, cause: Box<Error> },

    #[error("{file}: {cause}")]
    Columns { file: String, cause: String },

    #[error("{file} has no column named target, and nothing else says whether it is for p, n or d")]
    NoTarget { file: String },

    #[error("a normalisation error that is given as a size needs a value, and this row has none")]
    RelativeToNothing,

    #[error("no point is left: {0}")]
    NoPoints(Removed),

    #[error("{count} points are past the limit of {}", evolution::limits::POINTS)]
    TooManyPoints { count: usize },

    #[error("the prior has {found} coefficients where the equations have {expected}")]
    PriorSize { found: usize, expected: usize },

    #[error("the prior's width for {amplitude} {cause}")]
    PriorWidth { amplitude: String, cause: &'static str },

    #[error("the data choose no width for the prior: {cause}")]
    NoBestWidth { cause: &'static str },

    #[error(
        "a posterior that positivity has truncated is no Gaussian, and cannot be a prior: save the fit \
         without the bounds, and impose them in the last one"
    )]
    TruncatedPrior,

    #[error(
        "the earlier posterior cannot have come from the prior that its file states, which is far too \
         narrow for it: save it again"
    )]
    NotOfItsPrior,

    #[error("positivity needs an unpolarized PDF")]
    PositivityNeedsPdf,

    #[error(
        "positivity leaves {distribution} no room: its unpolarized density in {pdf} is {density:.2e} at \
         x = {x:.2e} and Q² = {q2:?}. Use another set or Q², or start the evolution below that x"
    )]
    NoRoom { pdf: String, distribution: Distribution, x: f64, q2: f64, density: f64 },

    #[error("the prior holds the coefficients where no start could be found that obeys positivity")]
    NoPositiveStart,

    #[error(
        "sampling within the bounds of positivity stalls at an error of {error:.2} standard deviations: \
         the data may contradict them"
    )]
    NotSampled { error: f64 },

    #[error("the prior's covariance {cause}")]
    Covariance { cause: &'static str },

    #[error(
        "the prior is so much wider than the errors of the data that rounding would decide the fit: \
         narrow the prior, or check the errors"
    )]
    IllConditioned,

    #[error(
        "the normalisation errors did not settle in {iterations} iterations, as the fit is far from \
         the data: check the values and their errors"
    )]
    NotSettled { iterations: usize },

    #[error("χ² overflows a 64-bit float: the predictions are far too large for the data's errors")]
    Chi2Overflow,

    #[error("it is no saved posterior: {cause}")]
    InvalidFile { cause: String },

    #[error(
        "{what} holds only for the model that it was fitted in, with {stated}, and not for {given}"
    )]
    OtherModel { what: String, stated: String, given: String },

    #[error("a model whose coupling is a function cannot be saved")]
    Unsavable,

    #[error(transparent)]
    Table(#[from] helicity_table::Error),

    #[error(transparent)]
    Distributions(#[from] helicity_distributions::Error),
}

impl From<evolution::Error> for Error {
    fn from(error: evolution::Error) -> Self {
        Self::Distributions(error.into())
    }
}

/// Something that makes a fit or a prediction doubtful, or easy to misread.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Warning {
    #[error("{file}: {warning}")]
    Table { file: String, warning: helicity_table::Warning },

    #[error("{file}: these columns are not used: {}", names.join(", "))]
    Unused { file: String, names: Vec<String> },

    #[error("{file}: these comments and qualifiers are not used: {}", comments.join("; "))]
    UnusedComments { file: String, comments: Vec<String> },

    #[error("{file}: {note}")]
    Reading { file: String, note: String },

    #[error("{file}: {} left out, {reason}", if *count == 1 { format!("the row on line {line} is") } else { format!("{count} rows are") })]
    LeftOut { file: String, count: usize, line: usize, reason: String },

    #[error("a file is left out: {cause}")]
    FileLeftOut { cause: Box<Error> },

    #[error(
        "{count} of the points repeat another to within rounding, and count twice: {second} is like \
         {first}"
    )]
    NearlyRepeated { count: usize, first: String, second: String },

    #[error(
        "{file} has no column for {}, so that starts from zero and adds nothing to the bands",
        amplitudes.join(", ")
    )]
    Unnamed { file: String, amplitudes: Vec<String> },

    #[error(
        "{file} does not state its model, so this was assumed: {}. The bands are wrong if it was fitted \
         in another",
        assumed.join(", ")
    )]
    AssumedModel { file: String, assumed: Vec<String> },

    #[error(
        "the posterior was fitted without the non-singlet amplitudes, which give Δq⁻, so they have \
         their prior"
    )]
    NonSingletUnfitted,

    #[error(
        "the data need the non-singlet amplitudes Qns, which the initial condition does not name, so \
         they start as its other unnamed amplitudes do"
    )]
    NonSingletUnnamed,

    #[error("{count} of the points repeat another exactly, and count twice")]
    Repeated { count: usize },

    #[error(
        "the g1 of {} seems to be among the asymmetries too, and would then count twice: leave one form \
         out",
        names.join(", ")
    )]
    InTwoForms { names: Vec<String> },

    #[error(
        "{count} semi-inclusive points of {} give no range of z, so {} to {} is assumed",
        experiments.join(", "), range.0, range.1
    )]
    AssumedZ { count: usize, experiments: Vec<String>, range: (f64, f64) },

    #[error(transparent)]
    Set(helicity_pdf::Warning),

    #[error("no measurement inside the cuts needs the {role} {name}")]
    UnusedSet { role: &'static str, name: String },

    #[error("every point is planned, so the mean is the prior's")]
    OnlyPlanned,

    #[error(
        "χ² = {chi2:.1} is too large for {points} points: the model and prior do not describe these \
         data, and the bands do not hold"
    )]
    PoorFit { chi2: f64, points: usize },

    #[error(
        "the errors of the data are so small that the solver's own may move the fit by {shift:.1e} \
         standard deviations: use a smaller tolerance"
    )]
    Numerical { shift: f64 },

    #[error(
        "the normalisation errors are so large that the prior may pull the whole fit towards zero, by \
         about {shift:.1} standard deviations: add data whose scale is better known"
    )]
    NormalisationPulled { shift: f64 },

    #[error("the prior, not the data, decides {}", decided(places))]
    PriorDecides { places: Vec<(Distribution, Option<f64>, bool)> },

    #[error(
        "{}the prior, not the data, decides how wide the band is for {}",
        if *has_planned { "even with the planned points " } else { "" }, decided(places)
    )]
    PriorDecidesBand { places: Vec<(String, Option<f64>, bool)>, has_planned: bool },

    #[error(
        "the prior decides the mean of {}. Changing its width by a factor of 3 moves that by more than {}",
        decided(places), if *has_planned { "the sigma without planned points" } else { "sigma" }
    )]
    PriorDecidesMean { places: Vec<(String, Option<f64>, bool)>, has_planned: bool },

    #[error(
        "planned points have no values, so each mean is known only to its sigma without them. The \
         narrower sigma is what they would leave"
    )]
    MeanWithoutPlanned,

    #[error(
        "{count} of the points are at the x and Q² of points that the prior was fitted to. If they are \
         the same measurements, they count twice and the bands are too narrow"
    )]
    FittedBefore { count: usize },

    #[error(
        "the prior is a posterior that does not say what it was fitted to. Any of those points that \
         are fitted again count twice. If it does not state its own prior either, what is said of the \
         prior's part is said of that whole posterior"
    )]
    UnknownHistory,

    #[error(
        "{count} planned points, which nobody has measured, narrowed the saved posterior, so its mean is less certain than its band"
    )]
    PosteriorHasPlanned { count: usize },

    #[error(
        "the posterior is truncated by positivity against {pdf}, at Q² = {q2:?} and x ≥ 1e-5 only. That \
         bound is strict only at leading order, and ±sigma need not hold 68%"
    )]
    Truncated { q2: f64, pdf: String },

    #[error("the figure shows {drawn} of the {count} curves of {what}, from the first to the last")]
    SomeDrawn { what: &'static str, drawn: usize, count: usize },

    #[error(
        "the evidence and the constrained directions are those before positivity, and where prior_share \
         is small it may be the bounds that decide, not the data"
    )]
    EvidenceBeforeBounds,

    #[error("the data contradict positivity, which raises χ² from {uncut:.1} to {chi2:.1}")]
    BoundsConflict { uncut: f64, chi2: f64 },

    #[error("positivity bounded ΔG with the other prefactor than the one that is used now")]
    BoundInOtherPrefactor,
}

/// Each place is a distribution, the largest x at which the prior decides it, and whether it
/// decides a moment.
fn decided(places: &[(impl std::fmt::Display, Option<f64>, bool)]) -> String {
    let rounded = |x: f64| format!("{x:.2e}").parse().unwrap_or(x);
    let each = places.iter().map(|(distribution, x, moment)| match (x.map(rounded), moment) {
        (Some(x), true) => format!("{distribution} at x ≤ {x:?} and its moment"),
        (Some(x), false) => format!("{distribution} at x ≤ {x:?}"),
        (None, _) => format!("the moment of {distribution}"),
    });
    each.collect::<Vec<_>>().join("; ")
}

/// Passes `value` through if it is finite and `holds`.
pub(crate) fn require(
    name: &'static str,
    value: f64,
    holds: bool,
    expected: &'static str,
) -> Result<f64, Error> {
    (value.is_finite() && holds).then_some(value).ok_or(Error::OutOfRange { name, value, expected })
}
