namespace Lindisc.Cli.Cluster;

/// <summary>One line of squeue: a task, or several that wait together. Slurm's manual of squeue lists the states and the reasons.</summary>
/// <param name="Name">The name of its job.</param>
/// <param name="JobId">The id of its array.</param>
/// <param name="State">Its state, in full.</param>
/// <param name="Partitions">Where it may run, as a list with commas.</param>
/// <param name="Reason">Why it is in that state.</param>
internal sealed record QueuedTasks(string Name, string JobId, string State, string Partitions, string Reason)
{
    /// <summary>The reason comes last, since it may be free text.</summary>
    public const string Format = "%j|%F|%T|%P|%r";

    /// <summary>
    /// Whether it has left the nodes for good. A state that is unknown here counts as alive, which at worst makes us wait.
    /// </summary>
    public bool IsGone => HasFailed || State is "COMPLETED" or "CANCELLED" or "PREEMPTED" or "TIMEOUT" or "DEADLINE" or "REVOKED";

    /// <summary>Whether it ended with no chance to write a result. The other endings come with a SIGTERM, or none.</summary>
    public bool HasFailed => State is "FAILED" or "NODE_FAIL" or "BOOT_FAIL" or "OUT_OF_MEMORY";

    /// <summary>A task can stay in these last states for long, on a node that hangs.</summary>
    public bool MayStillSearch => !IsGone && State is not ("COMPLETING" or "STAGE_OUT");

    public bool IsRunning => State is "RUNNING" or "CONFIGURING";

    /// <summary>Whether it waits for what waiting cannot bring. Of several partitions, the reason describes only one.</summary>
    public bool CanNeverStart => State == "PENDING" && !Partitions.Contains(',') && AsksTooMuch;

    /// <summary>The state, with its reason if there is one.</summary>
    public string Description => Reason is "None" or "" ? State : $"{State} ({Reason})";

    /// <summary>PartitionNodeLimit is left out, since it is also given for nodes that are down.</summary>
    private bool AsksTooMuch => Reason.Contains("PerJob", StringComparison.Ordinal) || Reason
        is "PartitionTimeLimit" or "PartitionConfig" or "BadConstraints" or "DependencyNeverSatisfied"
        or "InvalidAccount" or "InvalidQOS" or "AccountNotAllowed" or "QOSNotAllowed" or "MaxMemPerLimit";

    /// <summary>Null for another line, such as the heading of a cluster.</summary>
    public static QueuedTasks? Parse(string line) =>
        line.Split('|', 5, StringSplitOptions.TrimEntries) is [string name, string id, string state, string partitions, string reason]
            ? new QueuedTasks(name, id, state, partitions, reason)
            : null;
}
