namespace Lindisc.Tables;

/// <summary>Compares lists of distinct cells as sets, without sorting them.</summary>
internal sealed class CellSets(int cells) : IEqualityComparer<int[]>
{
    private readonly bool[] isMember = new bool[cells];

    public bool Equals(int[]? x, int[]? y)
    {
        if (x!.Length != y!.Length)
        {
            return false;
        }

        Array.ForEach(x, cell => isMember[cell] = true);
        bool areEqual = Array.TrueForAll(y, cell => isMember[cell]);
        Array.ForEach(x, cell => isMember[cell] = false);
        return areEqual;
    }

    public int GetHashCode(int[] obj)
    {
        int hash = 0;
        foreach (int cell in obj)
        {
            hash += HashCode.Combine(cell);
        }

        return hash;
    }
}
