namespace Lindisc;

/// <summary>What one row's total must do. The default is to stay near the row's total at w, at a scale of 1.</summary>
public sealed record RowRule
{
    private RowRule(Rational? scale, bool followsW, Rational? least, Rational? most) =>
        (Scale, FollowsW, Least, Most) = least > most || scale?.Sign < 0
            ? throw new ArgumentException("A scale cannot be negative, nor a lower limit above the upper one.")
            : (scale, followsW, least, most);

    /// <summary>The factor on the row's error, or null if the row allows none.</summary>
    internal Rational? Scale { get; }

    /// <summary>Whether both limits are the row's total at w.</summary>
    internal bool FollowsW { get; }

    internal Rational? Least { get; private init; }

    internal Rational? Most { get; private init; }

    /// <summary>The row's error counts times this scale. A scale of 0 leaves the row out.</summary>
    public static RowRule Scaled(Rational scale) => new(scale, true, null, null);

    /// <summary>The total must be this value, as a fixed sample size must.</summary>
    public static RowRule Exactly(Rational total) => new(null, false, total, total);

    /// <summary>The total must not exceed this capacity.</summary>
    public static RowRule AtMost(Rational total) => new(null, false, null, total);

    /// <summary>The total must reach this value.</summary>
    public static RowRule AtLeast(Rational total) => new(null, false, total, null);

    /// <summary>The total must lie within these limits. Null is no limit.</summary>
    public static RowRule Between(Rational? least, Rational? most) => new(null, false, least, most);

    /// <summary>The row's error is the total's distance from these limits, times the scale. Null is no limit.</summary>
    public static RowRule Near(Rational? least, Rational? most, Rational scale) => new(scale, false, least, most);

    internal RowRule At(Rational totalAtW) => FollowsW ? this with { Least = totalAtW, Most = totalAtW } : this;

    /// <summary>The rule for (total − offset) / step, with the same error.</summary>
    internal RowRule Measured(Rational offset, Rational step) => new(Scale * step, false, (Least - offset) / step, (Most - offset) / step);

    /// <summary>The error of a total, or null if it breaks a hard rule.</summary>
    internal Rational? Error(Rational total)
    {
        Rational distance = total < Least ? Least.Value - total : total > Most ? total - Most.Value : 0;
        return distance.Sign == 0 ? 0 : distance * Scale;
    }

    /// <summary>The least error of any whole total, or null if none keeps a hard rule.</summary>
    internal Rational? LeastErrorOfWhole() => Least is not Rational least || Most is null ? 0
        : Error(least.Ceiling()) is Rational above && Error(least.Floor()) is Rational below ? Rational.Min(above, below)
        : Error(least.Ceiling());
}
