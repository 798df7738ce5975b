using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>What goes to an arm whole, which is a cluster or else a unit, with its stratum and any arm that it has already.</summary>
internal sealed class ArmItems
{
    /// <exception cref="BadEntryException">A cluster's units differ in their stratum or in their given arm.</exception>
    public ArmItems(int units, int arms, AssignOptions options)
    {
        Categories strata = Categories.OrOne(options.Strata, units);
        Units = units;
        Clusters = Clusters.Of(options.Clusters, units);
        Strata = Clusters?.Strata(strata) ?? strata;
        Members = Strata.Members();
        Given = [.. Enumerable.Repeat(ArmImbalance.Open, Count)];
        if (options.Given is not null)
        {
            FillGiven(options.Given, arms, options.Clusters);
        }

        HasGiven = Given.AsSpan().ContainsAnyExcept(ArmImbalance.Open);
        OpenMembers = HasGiven ? Array.ConvertAll(Members, items => Array.FindAll(items, IsOpen)) : Members;
    }

    public int Units { get; }

    public int Count => Strata.Codes.Length;

    public Clusters? Clusters { get; }

    public Categories Strata { get; }

    /// <summary>The items of each stratum.</summary>
    public int[][] Members { get; }

    /// <summary>Those of them that have no arm yet.</summary>
    public int[][] OpenMembers { get; }

    /// <summary>Each item's given arm, or <see cref="ArmImbalance.Open"/>.</summary>
    public int[] Given { get; }

    public bool HasGiven { get; }

    public bool IsOpen(int item) => Given[item] == ArmImbalance.Open;

    private void FillGiven(IReadOnlyList<int?> given, int arms, IReadOnlyList<string>? clusterNames)
    {
        if (given.Count != Units)
        {
            throw new ArgumentException($"There are {Units} units, but {given.Count} entries for the given arms.");
        }

        int[] items = [.. Enumerable.Range(0, Count)];
        int[] itemOf = Clusters?.ToUnits(items) ?? items;
        int[] givenBy = new int[Count];
        for (int unit = 0; unit < Units; unit++)
        {
            if (given[unit] is not int arm)
            {
                continue;
            }

            if (arm < 0 || arm >= arms)
            {
                throw new BadEntryException(unit, $"row {unit + 1} is given the arm {arm}, but the arms are 0 to {arms - 1}");
            }

            int item = itemOf[unit];
            if (!IsOpen(item) && Given[item] != arm)
            {
                string name = NumberParser.Quote(clusterNames![unit]);
                throw new BadEntryException(
                    unit, $"rows {givenBy[item] + 1} and {unit + 1} are both in the cluster {name}, but differ in their given arm");
            }

            Given[item] = arm;
            givenBy[item] = unit;
        }
    }
}
