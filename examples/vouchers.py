"""The voucher books of the paper's introduction, with a price that is not linear.

A city prints three books of vouchers. Each tourist buys the cheapest book that holds every
attraction they want to see. Which books keep the expected price lowest?
"""

from gmpy2 import mpq

from paretoexact import Instance, Product, solve

# Each attraction's ticket price, and the chance that a tourist wants to see it.
ATTRACTIONS = {
    "museum": (12, "0.6"),
    "zoo": (20, "0.15"),
    "castle": (15, "0.5"),
    "boat": (18, "0.2"),
    "tower": (6, "0.7"),
}


def book_price(book: tuple[mpq, ...]) -> mpq:
    """The sum of the tickets, with a quarter off whatever exceeds 30."""
    tickets = sum(price * x for (price, _), x in zip(ATTRACTIONS.values(), book, strict=True))
    return tickets - mpq(max(tickets - 30, 0), 4)


if __name__ == "__main__":
    tourists = Product.binary(chance for _, chance in ATTRACTIONS.values())
    best = solve(Instance(tourists, book_price, k=3), method="enumerate")
    for book in best.cover:
        names = [name for name, x in zip(ATTRACTIONS, book, strict=True) if x]
        print(f"{', '.join(names) or 'nothing'}: {book_price(book)}")
    print(f"expected price: {best.cost} ({best.status})")
