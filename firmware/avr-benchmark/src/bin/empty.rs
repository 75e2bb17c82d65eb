//! Nothing: the size that the others are measured over.

#![no_std]
#![no_main]

benchmark::program!(|_p| {});
