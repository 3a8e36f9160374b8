//! The diagnosis by experiment, on faults that are not in the catalogue.

mod mutants;
