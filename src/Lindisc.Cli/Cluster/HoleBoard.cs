using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>
/// A folder through which parts tell each other of deeper holes. It only saves work, so a file that cannot be used is passed over.
/// </summary>
/// <param name="folder">The folder.</param>
/// <param name="round">The folder of this part's round, which a deeper hole may withdraw.</param>
internal sealed class HoleBoard(string folder, string round)
{
    private readonly HashSet<string> seen = [];

    /// <summary>The deepest hole that this part started with, has read, or has posted. Only a deeper one is news to the others.</summary>
    private Rational? deepest;

    public bool HasNews(Checkpoint own) => own.HoleDepth > deepest;

    /// <summary>Posts this part's hole if it is news, and returns the holes that were posted since the last call.</summary>
    public List<Checkpoint> Exchange(Checkpoint own)
    {
        List<Checkpoint> news = [];
        Rational known = deepest ?? own.HoleDepth;
        try
        {
            foreach (string file in Directory.EnumerateFiles(folder, "*.hole"))
            {
                if (seen.Add(file))
                {
                    using FileStream stream = File.OpenRead(file);
                    news.Add(Checkpoint.Read(stream));
                }
            }

            if (HasNews(own))
            {
                AtomicFile.Write(Path.Combine(folder, $"{Random.Shared.NextInt64():x16}.hole"), own.Write);
                Withdrawal.Offer(round, own);
            }
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException or UsageException)
        {
            // The files that were not reached are read next time, and the result carries this part's hole in any case.
        }

        deepest = Rational.Max(known, news.Append(own).Max(hole => hole.HoleDepth));
        return news;
    }
}
