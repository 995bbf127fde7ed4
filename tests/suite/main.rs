//! Tests of the product as its users meet it. They are one crate, since each crate links FLINT anew.

mod bench;
mod clients;
mod command_line;
mod library;
mod limits;
mod manual;
mod paper;
mod parts;
mod proofs;
mod released;
mod scripts;
mod sets;
mod support;
mod volumes;
