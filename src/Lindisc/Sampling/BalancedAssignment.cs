using Lindisc.Numbers;
using Lindisc.Sampling;

namespace Lindisc;

/// <summary>Balanced assignment of units to the arms of a trial, to folds, or to a train and a test set.</summary>
public static class BalancedAssignment
{
    /// <summary>
    /// Draws assignments in which each unit's chance of an arm is the arm's share. An arm's size, in all and in each stratum, is the
    /// floor or the ceiling of its share of the units. With clusters, sizes count clusters. <see cref="AssignOptions.Tight"/> and
    /// <see cref="AssignOptions.Given"/> say what they change in this.
    /// </summary>
    /// <param name="units">The number of units.</param>
    /// <param name="shares">A positive number for each of two or more arms. They are taken in proportion, so 2, 1, 1 will do.</param>
    /// <param name="options">The columns to balance, the strata and the clusters.</param>
    /// <param name="cancellationToken">Breaks off the draws.</param>
    /// <exception cref="BadEntryException">A cluster's units differ in their stratum or given arm, or a given arm is unknown.</exception>
    /// <exception cref="NotSupportedException">There are more arms, more totals, or more units times draws, than the limit.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static AssignResult Draw(
        int units, IReadOnlyList<Rational> shares, AssignOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(units, 1);
        ArgumentNullException.ThrowIfNull(shares);
        if (shares.Count < 2 || shares.Any(share => share.Sign <= 0))
        {
            throw new ArgumentException("There must be two or more arms, each with a positive share.", nameof(shares));
        }

        options ??= new AssignOptions();
        RepeatedDraws.RequireFit(units, options.Draws);
        ArmItems items = new(units, shares.Count, options);
        ArmSizes sizes = new(shares, items.Members);
        Deadline deadline = new(null, cancellationToken);

        // A search takes the covariates one by one, so the cube method's limit on their number does not apply to it.
        BalanceRows[] rows = options.Tight
            ? [.. options.Balance.Select(covariate => new BalanceRows([covariate], units))]
            : [new BalanceRows(options.Balance, units)];
        Func<RandomSource, int[]> drawItems = options.Tight
            ? new TightAssignment(items, sizes, rows, options, deadline).Draw
            : new RandomAssignment(items, sizes, rows[0], options, deadline).Draw;

        long seed = options.Seed ?? Random.Shared.Next();
        int[][] draws = RepeatedDraws.Run(options.Draws, seed, options.Threads, coin =>
        {
            int[] arms = drawItems(coin);
            return items.Clusters?.ToUnits(arms) ?? arms;
        });
        ArmBalance[] balance = [.. rows.SelectMany(some => ArmMeans.Of(some, items.Clusters, sizes.Shares, draws, options.Threads))];
        return new AssignResult(draws, balance, seed);
    }
}
