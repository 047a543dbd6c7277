//! The solver and each of its bounds, held against brute force and reference optima.

mod against_brute_force;
