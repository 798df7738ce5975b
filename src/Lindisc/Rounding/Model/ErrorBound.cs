namespace Lindisc.Rounding.Model;

/// <summary>
/// An exact error, or a bound on errors, that may be infinite. A rounding that breaks a hard rule has an infinite error, so an infinite
/// lower bound says that no rounding keeps the hard rules.
/// </summary>
internal readonly record struct ErrorBound : IComparable<ErrorBound>
{
    private readonly Rational value;

    private ErrorBound(Rational value, bool isInfinite)
    {
        this.value = value;
        IsInfinite = isInfinite;
    }

    public static ErrorBound Zero => default;

    public static ErrorBound Infinite => new(default, isInfinite: true);

    public bool IsInfinite { get; }

    public bool IsFinite => !IsInfinite;

    /// <summary>The number, which must be finite.</summary>
    public Rational Value => IsFinite ? value : throw new InvalidOperationException("An infinite bound has no value.");

    public static implicit operator ErrorBound(Rational value) => new(value, isInfinite: false);

    public static bool operator <(ErrorBound left, ErrorBound right) => left.CompareTo(right) < 0;

    public static bool operator <=(ErrorBound left, ErrorBound right) => left.CompareTo(right) <= 0;

    public static bool operator >(ErrorBound left, ErrorBound right) => left.CompareTo(right) > 0;

    public static bool operator >=(ErrorBound left, ErrorBound right) => left.CompareTo(right) >= 0;

    public static ErrorBound Max(ErrorBound left, ErrorBound right) => left >= right ? left : right;

    public static ErrorBound Min(ErrorBound left, ErrorBound right) => left <= right ? left : right;

    /// <summary>Infinity is above every number, and equal to itself.</summary>
    public int CompareTo(ErrorBound other) =>
        IsFinite && other.IsFinite ? value.CompareTo(other.value) : IsInfinite.CompareTo(other.IsInfinite);

    /// <summary>The form that public results have, in which null is infinite.</summary>
    public Rational? ToNullable() => IsFinite ? value : null;

    public override string ToString() => IsFinite ? value.ToString() : "infinite";
}
