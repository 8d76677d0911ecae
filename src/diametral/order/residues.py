"""Large integers from kernels that count modulo primes."""

from collections.abc import Iterable, Iterator

from diametral.order.factors import is_prime


def primes_beyond(product: int) -> Iterator[int]:
    """The largest primes below 2³¹, until their product exceeds `product`."""
    candidate = 1 << 31
    while product:
        candidate -= 1
        if is_prime(candidate):
            yield candidate
            product //= candidate


def from_residues(residues: Iterable[tuple[int, int]]) -> int:
    """The number nearest to 0 that has these (residue, prime), by the Chinese remainder theorem."""
    total, modulus = 0, 1
    for residue, prime in residues:
        total += modulus * ((residue - total) % prime * pow(modulus, -1, prime) % prime)
        modulus *= prime
    return total - modulus if 2 * total > modulus else total
