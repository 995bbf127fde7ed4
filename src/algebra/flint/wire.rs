//! How results travel from a child process, in the Borsh format.

use crate::algebra::{Integer, Monomial, Poly, Power, Summand, UniPoly, Var};
use borsh::{BorshDeserialize, BorshSerialize};
use num_bigint::BigInt;
use std::io::{Read, Result, Write};

/// Sends a type as another that Borsh knows.
macro_rules! send_as {
    ($Type:ty, $pack:expr, $unpack:expr) => {
        impl BorshSerialize for $Type {
            fn serialize<W: Write>(&self, writer: &mut W) -> Result<()> {
                $pack(self).serialize(writer)
            }
        }

        impl BorshDeserialize for $Type {
            fn deserialize_reader<R: Read>(reader: &mut R) -> Result<$Type> {
                BorshDeserialize::deserialize_reader(reader).map($unpack)
            }
        }
    };
}

send_as!(Integer, to_bytes, |bytes: Vec<u8>| Integer::from(&BigInt::from_signed_bytes_le(&bytes)));
send_as!(Power, |power: &Power| (power.var.0, power.exponent), |(var, exponent)| Power { var: Var(var), exponent });
send_as!(Monomial, Monomial::powers, |powers: Vec<Power>| Monomial::from_descending(powers));
send_as!(Summand, to_pair, |(monomial, coefficient)| Summand { monomial, coefficient });
send_as!(Poly, Poly::terms, Poly::from_descending);
send_as!(UniPoly, UniPoly::coefficients, UniPoly::new);

fn to_bytes(integer: &Integer) -> Vec<u8> {
    BigInt::from(integer).to_signed_bytes_le()
}

fn to_pair(term: &Summand) -> (&Monomial, &Integer) {
    (&term.monomial, &term.coefficient)
}
