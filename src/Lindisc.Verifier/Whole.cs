using System.Runtime.CompilerServices;

namespace Lindisc.Verifier;

/// <summary>An integer of any size that is quick while it is small. Below 2^62 in magnitude it is a long, else a BigInteger.</summary>
internal readonly struct Whole
{
    private const long Limit = 1L << 62;

    private readonly long small;
    private readonly object? large;

    private Whole(long small, object? large) => (this.small, this.large) = (small, large);

    public BigInteger Big => large is null ? small : (BigInteger)large;

    public int Sign => large is null ? Math.Sign(small) : Big.Sign;

    public static implicit operator Whole(BigInteger value) => value > -Limit && value < Limit ? new((long)value, null) : new(0, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Whole(long value) => value is > -Limit and < Limit ? new Whole(value, null) : (Whole)(BigInteger)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Whole operator +(Whole a, Whole b) => (a.large ?? b.large) is null ? a.small + b.small : Add(a, b, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Whole operator -(Whole a, Whole b) => (a.large ?? b.large) is null ? a.small - b.small : Add(a, b, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Whole operator *(Whole a, Whole b) =>
        (a.large ?? b.large) is null && Math.BigMul(a.small, b.small, out long low) == low >> 63 ? low : Multiply(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <=(Whole a, Whole b) => (a.large ?? b.large) is null ? a.small <= b.small : Add(a, b, -1).Sign <= 0;

    public static bool operator >=(Whole a, Whole b) => b <= a;

    /// <summary>The number, or zero if it is negative.</summary>
    public Whole PositivePart() => large is null ? new(small & ~(small >> 63), null) : Sign > 0 ? this : default;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Whole Add(Whole a, Whole b, int sign) => a.Big + (sign * b.Big);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Whole Multiply(Whole a, Whole b) => a.Big * b.Big;
}
