//! What must hold for every figure, whatever it is given.

use helicity_plot::{Axis, Chart, Figure, Format, Label, Trace};

fn figure(title: Label, y: Axis, points: &[(f64, f64)]) -> Figure {
    Figure::single(Chart::new(Axis::linear(title), y).with(Trace::line(points.to_vec())))
}

fn svg(figure: &Figure) -> String {
    String::from_utf8(figure.render(Format::Svg).unwrap()).unwrap()
}

fn linear() -> Axis {
    Axis::linear(Label::default())
}

#[test]
fn users_text_stays_text() {
    let figure = figure(Label::plain("<script>&$a_b$\u{0}"), linear(), &[(0.0, 0.0), (1.0, 1.0)]);
    assert!(svg(&figure).contains("&lt;script&gt;&amp;$a_b$ </tspan>"));
    assert!(figure.render(Format::Pdf).unwrap().starts_with(b"%PDF"));
}

#[test]
fn greek_is_drawn_without_system_fonts() {
    let png = |text| figure(Label::math(text), linear(), &[]).render(Format::Png).unwrap();
    assert!(png("$α_h$") != png("$ω_h$") && png("$α_h$") != png("$α^h$"));
}

#[test]
fn a_value_that_is_not_finite_leaves_a_gap() {
    let lines = |middle| {
        let points = [(0.0, 0.0), (1.0, 1.0), (2.0, middle), (3.0, 1.0), (4.0, 0.0)];
        svg(&figure(Label::default(), linear(), &points)).matches("#0072b2").count()
    };
    assert_eq!((lines(0.5), lines(f64::NAN)), (1, 2));
}

#[test]
fn extreme_data_gives_a_valid_figure() {
    for values in [[1.0, 1.0], [0.0, 0.0], [f64::MIN, f64::MAX], [1e-320, 2e-320], [1e300, 1.1e300]]
    {
        for y in [linear(), Axis::log(Label::default())] {
            let figure = figure(Label::default(), y, &[(0.0, values[0]), (1.0, values[1])]);
            assert!(!svg(&figure).contains("NaN") && !svg(&figure).contains("inf"), "{values:?}");
            assert!(figure.render(Format::Png).is_ok());
        }
    }
}
