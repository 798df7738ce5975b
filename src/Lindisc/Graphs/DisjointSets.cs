namespace Lindisc.Graphs;

/// <summary>
/// Union-find with parity: each member is on one of the two sides of its set, so it can also 2-colour a graph edge by edge.
/// Union by size keeps the trees shallow.
/// </summary>
internal sealed class DisjointSets
{
    private readonly int[] parents;
    private readonly int[] sizes;
    private readonly bool[] isOppositeParent;

    public DisjointSets(int count)
    {
        parents = [.. Enumerable.Range(0, count)];
        sizes = [.. Enumerable.Repeat(1, count)];
        isOppositeParent = new bool[count];
    }

    /// <summary>The member that stands for the whole set.</summary>
    public int Root(int member) => Find(member).Root;

    public bool IsOppositeRoot(int member) => Find(member).IsOpposite;

    public bool IsAlone(int member) => sizes[Root(member)] == 1;

    /// <summary>Joins the sets of two members, where sides do not matter. False if they were one set already.</summary>
    public bool Join(int first, int second) => Link(Root(first), Root(second), areOpposite: false);

    /// <summary>Puts two members on the same side of one set, or on opposite sides. False if the contrary holds already.</summary>
    public bool TryRelate(int first, int second, bool areOpposite)
    {
        (int firstRoot, bool firstIsOpposite) = Find(first);
        (int secondRoot, bool secondIsOpposite) = Find(second);
        bool rootsAreOpposite = areOpposite ^ firstIsOpposite ^ secondIsOpposite;
        bool wereApart = Link(firstRoot, secondRoot, rootsAreOpposite);
        return wereApart || !rootsAreOpposite;
    }

    private (int Root, bool IsOpposite) Find(int member)
    {
        bool isOpposite = false;
        while (parents[member] != member)
        {
            isOpposite ^= isOppositeParent[member];
            member = parents[member];
        }

        return (member, isOpposite);
    }

    private bool Link(int root, int otherRoot, bool areOpposite)
    {
        if (root == otherRoot)
        {
            return false;
        }

        if (sizes[root] < sizes[otherRoot])
        {
            (root, otherRoot) = (otherRoot, root);
        }

        parents[otherRoot] = root;
        isOppositeParent[otherRoot] = areOpposite;
        sizes[root] += sizes[otherRoot];
        return true;
    }
}
