namespace Lindisc.Families;

/// <summary>The field of a prime-power order. An element is a polynomial over the prime field, written as the digits of a number.</summary>
internal sealed class FiniteField
{
    private readonly int prime;
    private readonly int[] powers, logarithms;

    private FiniteField(int order, int prime)
    {
        (Order, this.prime, powers, logarithms) = (order, prime, new int[order - 1], new int[order]);

        // Try each value for x to the degree, until x generates every element that is not zero.
        for (int top = 1, count = 0; count != order - 1; top++)
        {
            int element = 1;
            for (count = 0; count < order - 1 && (count == 0 || element != 1); count++)
            {
                (powers[count], logarithms[element]) = (element, count);
                element = Combine(element * prime % order, top, element * prime / order);
            }

            count = element == 1 ? count : 0;
        }
    }

    public int Order { get; }

    /// <summary>Null if the order is no prime power.</summary>
    public static FiniteField? Of(int order)
    {
        int prime = Enumerable.Range(2, Math.Max(0, order - 1)).FirstOrDefault(p => order % p == 0), rest = order;
        while (prime > 0 && rest % prime == 0)
        {
            rest /= prime;
        }

        return prime > 0 && rest == 1 ? new FiniteField(order, prime) : null;
    }

    public int Add(int a, int b) => Combine(a, b, 1);

    public int Multiply(int a, int b) => a == 0 || b == 0 ? 0 : powers[(logarithms[a] + logarithms[b]) % (Order - 1)];

    /// <summary>For an odd order: 1 if a − b is a square, −1 if it is not, and 0 if it is zero.</summary>
    public int Character(int a, int b) => a == b ? 0 : 1 - (2 * (logarithms[Combine(a, b, prime - 1)] % 2));

    /// <summary>a + factor · b, for a factor in the prime field.</summary>
    private int Combine(int a, int b, int factor) =>
        a == 0 && b == 0 ? 0 : (((a % prime) + (factor * (b % prime))) % prime) + (prime * Combine(a / prime, b / prime, factor));
}
