//! Journal figures as SVG, PNG and PDF, with no system font or library.
