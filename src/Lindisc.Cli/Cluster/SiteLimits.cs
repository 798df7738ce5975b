using System.Globalization;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>What a Slurm site allows a job, as far as scontrol tells.</summary>
/// <param name="MostTasks">The tasks of one array.</param>
/// <param name="LongestTime">The least MaxTime of the partitions that a job may go to, or null if they have none.</param>
internal sealed record SiteLimits(int MostTasks, TimeSpan? LongestTime)
{
    /// <summary>Slurm's own default for MaxArraySize, for a site that does not tell.</summary>
    private const int DefaultArraySize = 1001;

    /// <summary>It also finds out early whether there is an sbatch.</summary>
    public static SiteLimits Read(SbatchOptions options, Action<string> warn, CancellationToken stop)
    {
        SlurmCommand.Run("sbatch", "--version");

        // scontrol takes one cluster at a time.
        string[][] routes = options.Clusters is string names ? [.. names.Split(',').Select(name => new[] { $"--clusters={name}" })] : [[]];
        int mostTasks = routes.Min(route => ReadMostTasks(Ask([.. route, "show", "config"], warn, stop)));
        if (mostTasks <= 0)
        {
            throw new UsageException("this Slurm site has turned job arrays off; drive 'lindisc cut', 'solve-part' and 'merge' yourself");
        }

        IEnumerable<string[]> partitions = routes.Select(route => Ask([.. route, "--all", "--oneliner", "show", "partition"], warn, stop));
        return new SiteLimits(mostTasks, partitions.Min(lines => ReadLongestTime(lines, options.Partitions)));
    }

    /// <summary>The lines of scontrol, or none if it will not tell. A controller that does not answer is waited for.</summary>
    private static string[] Ask(string[] question, Action<string> warn, CancellationToken stop)
    {
        BackOff retries = Slurm.Retries();
        SlurmCommand? answer = SlurmCommand.TryRun("scontrol", question);
        if (answer is { IsUnanswered: true })
        {
            warn($"scontrol got no answer: {answer.Errors}; trying again");
        }

        for (int tries = 0; answer is { IsUnanswered: true } && tries < Slurm.MostTimeOuts && retries.Sleep(stop); tries++)
        {
            answer = SlurmCommand.TryRun("scontrol", question);
        }

        return answer is { Succeeded: true } ? answer.Output.Split('\n') : [];
    }

    private static int ReadMostTasks(string[] lines)
    {
        int arraySize = Number(Find(lines, "MaxArraySize")) ?? DefaultArraySize;
        string[] parameters = Find(lines, "SchedulerParameters")?.Split(',') ?? [];
        return Math.Min(arraySize, Number(Find(parameters, "max_array_tasks")) ?? arraySize);

        static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;
    }

    private static TimeSpan? ReadLongestTime(string[] lines, string[] partitions)
    {
        return lines.Select(line => line.Split(' ')).Where(IsUsed).Min(fields => SbatchOptions.ParseTime(Find(fields, "MaxTime")));

        bool IsUsed(string[] fields) =>
            partitions.Length == 0 ? Find(fields, "Default") == "YES" : partitions.Contains(Find(fields, "PartitionName"));
    }

    /// <summary>The value of a key, among settings of the form key=value.</summary>
    private static string? Find(string[] settings, string key) => settings
        .Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries))
        .FirstOrDefault(pair => pair.Length == 2 && pair[0].Equals(key, StringComparison.OrdinalIgnoreCase))?[1];
}
