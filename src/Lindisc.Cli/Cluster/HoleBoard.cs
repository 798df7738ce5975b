using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>
/// A folder through which parts tell each other of deeper holes. It only saves work, so a file that cannot be used is passed over.
/// </summary>
internal sealed class HoleBoard(string folder)
{
    private readonly HashSet<string> seen = [];
    private Rational? deepest;

    public List<Checkpoint> Exchange(Checkpoint own)
    {
        List<Checkpoint> news = [];
        deepest ??= own.HoleDepth;
        try
        {
            foreach (string file in Directory.EnumerateFiles(folder, "*.hole").Where(seen.Add))
            {
                using FileStream stream = File.OpenRead(file);
                news.Add(Checkpoint.Read(stream));
            }

            if (own.HoleDepth > deepest)
            {
                AtomicFile.Write(Path.Combine(folder, $"{Random.Shared.NextInt64():x16}.hole"), own.Write);
            }
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException or UsageException)
        {
            // The files that were not reached are read next time, and the result carries this part's hole in any case.
        }

        deepest = news.Append(own).Aggregate(deepest.Value, (depth, hole) => Rational.Max(depth, hole.HoleDepth));
        return news;
    }
}
