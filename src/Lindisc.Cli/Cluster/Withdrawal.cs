using System.Globalization;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>
/// Ends a round in which a deeper hole has come early, since the search will be cut afresh. The part that finds the hole leaves it in the
/// round's folder, and all others then hand their boxes back.
/// </summary>
internal static class Withdrawal
{
    /// <summary>Records how many of a round's parts must be unfinished for a hole to count as early.</summary>
    public static void Allow(string round, int leastUnfinished) =>
        AtomicFile.WriteText(ThresholdFile(round), leastUnfinished.ToString(CultureInfo.InvariantCulture));

    public static bool Exists(string round) => File.Exists(HoleFile(round));

    /// <summary>Withdraws the round if it is still early.</summary>
    public static void Offer(string round, Checkpoint hole)
    {
        string threshold = File.Exists(ThresholdFile(round)) ? File.ReadAllText(ThresholdFile(round)) : "";
        int unfinished = JobDirectory.Parts(round).Count(part => !File.Exists(JobDirectory.ResultOf(part)));
        if (int.TryParse(threshold, CultureInfo.InvariantCulture, out int least) && unfinished >= least)
        {
            AtomicFile.Write(HoleFile(round), hole.Write);
        }
    }

    /// <summary>The hole for which a round was withdrawn. It only saves work, so one that cannot be read counts as none.</summary>
    public static Checkpoint? Hole(string round)
    {
        try
        {
            using FileStream? file = Exists(round) ? File.OpenRead(HoleFile(round)) : null;
            return file is null ? null : Checkpoint.Read(file);
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException)
        {
            return null;
        }
    }

    private static string ThresholdFile(string round) => Path.Combine(round, "early-while-unfinished");

    private static string HoleFile(string round) => Path.Combine(round, "withdrawn.hole");
}
