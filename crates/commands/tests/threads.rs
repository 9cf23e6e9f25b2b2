//! What the crates hand out can cross threads, and a command can be stopped.

use std::sync::atomic::Ordering;

use helicity_commands::{Command, Session};
use serde_json::json;

#[test]
fn results_and_errors_are_send_and_sync() {
    fn check<T: Send + Sync + std::fmt::Debug>() {}
    {
        use helicity_commands::*;
        check::<(Command, Session, Report, Saved, Error)>();
    }
    {
        use helicity_asymptotics::*;
        check::<(Intercept, Growth, Error, Warning)>();
    }
    {
        use helicity_fit::*;
        check::<(Series, PaperFit, AsymptoticFit, Error, Warning)>();
    }
    {
        use helicity_pdf::*;
        check::<(PdfSet, Ensemble, Matched, Profile, Error, Warning)>();
    }
    check::<(helicity_extrapolate::Extrapolation, helicity_extrapolate::Error)>();
    check::<(helicity_table::Table, helicity_table::Error)>();
    check::<(helicity_plot::Figure, helicity_plot::Error)>();
    check::<(helicity_paper::Reproduction, helicity_paper::Error)>();
}

#[test]
fn a_cancelled_session_stops_the_solver() {
    let request = json!({"solve": {"eta_max": 100, "step": 0.01, "alpha_s": 0.35}});
    let (command, session): (Command, _) =
        (serde_json::from_value(request).unwrap(), Session::new());
    let cancelled = session.cancelled();
    let session = session.with_progress(move |_| cancelled.store(true, Ordering::SeqCst));
    assert!(command.run(&session).unwrap_err().to_string().contains("cancelled"));
}
