//! What must hold for every figure, whatever it is given.

use helicity_plot::{Axis, Chart, Color, Figure, Format, Label, SurfacePlot, Trace, Vertex};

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

/// The corners of each shape with this text in its element.
fn shapes(svg: &str, mark: &str) -> Vec<Vec<(f64, f64)>> {
    let corners = |line: &str| {
        let pairs = line.split("points=\"").nth(1)?.split('"').next()?.split(' ');
        pairs
            .map(|pair| pair.split_once(',').map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())))
            .collect()
    };
    svg.lines().filter(|line| line.contains(mark)).filter_map(corners).collect()
}

#[test]
fn a_curve_that_leaves_the_frame_keeps_its_slope() {
    let points = [(0.0, 0.0), (1.0, 1.0), (5.0, 5.0)];
    let line =
        &shapes(&svg(&figure(Label::default(), linear().with_range(0.0, 2.0), &points)), "#0072b2")
            [0];
    let slope = |n: usize| (line[n + 1].1 - line[n].1) / (line[n + 1].0 - line[n].0);
    assert!((slope(0) / slope(1) - 1.0).abs() < 1e-3 && line[2].1 < 0.0);
}

#[test]
fn a_point_whose_bar_reaches_zero_stays_on_a_log_axis() {
    let points = Trace::points([(0.0, 1.0, 0.1), (1.0, 2.0, 2.0), (2.0, 3.0, 5.0)]);
    let svg = svg(&Figure::single(Chart::new(linear(), Axis::log(Label::default())).with(points)));
    assert_eq!(svg.matches("<circle").count(), 3);
    assert_eq!(shapes(&svg, "#0072b2").iter().filter(|bar| bar[0].1 > 290.0).count(), 2);
}

#[test]
fn a_surface_is_drawn_from_the_back_with_its_titles_and_key() {
    let vertex = |x: u8, y: u8| {
        Vertex::new(
            [x.into(), y.into(), if (x, y) == (0, 3) { f64::NAN } else { 1.0 }],
            Color::BLUE,
        )
    };
    let mesh = (0..4).map(|x| (0..4).map(|y| vertex(x, y)).collect()).collect();
    let axes = ["first", "second", "third"].map(|title| Axis::linear(Label::plain(title)));
    let surface = SurfacePlot::new(axes, mesh)
        .with_dots([[1.0; 3]])
        .with_key(Color::ORANGE, Label::plain("meaning"));
    let svg = svg(&Figure::single(surface));
    assert!(
        ["first", "second", "third", "meaning", "<circle"].iter().all(|text| svg.contains(text))
    );
    // On a level sheet, what is further away is higher on the page.
    let heights: Vec<f64> = shapes(&svg, "opacity=\"0.85").iter().map(|cell| cell[0].1).collect();
    assert!(heights.len() == 8 && heights.is_sorted(), "{heights:?}");
}
