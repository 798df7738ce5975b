using System.CommandLine;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

/// <summary>A command of <c>lindisc</c>: it declares its arguments, makes one library call, and reports.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, string example)
        : base(name, $"{description}\nExample: lindisc {name} {example}")
    {
        Summary = description;
        AddAll(CommonOptions.Json(), CommonOptions.Events());
    }

    /// <summary>The description, without the example.</summary>
    public string Summary { get; }

    /// <summary>Returns the exit code.</summary>
    public abstract int Run(Invocation invocation);

    /// <summary>Adds the <see cref="ReadingOptions"/>, for a command that reads a matrix, a frame or a table.</summary>
    public Verb WithReadingOptions(bool totals = false)
    {
        AddAll(ReadingOptions.All(totals));
        return this;
    }

    /// <summary>Scripts may pass these to every command. Where one has no effect, it is accepted and kept out of the help.</summary>
    public void AcceptUnusedOptions()
    {
        Option[] common = [CommonOptions.TimeLimit(), CommonOptions.Threads(), CommonOptions.Seed("")];
        foreach (Option option in common)
        {
            option.Hidden = true;
            if (!Options.Any(own => own.Name == option.Name))
            {
                Add(option);
            }
        }
    }

    protected void AddAll(params Symbol[] symbols)
    {
        foreach (Symbol symbol in symbols)
        {
            if (symbol is Argument argument)
            {
                Add(argument);
            }
            else
            {
                Add((Option)symbol);
            }
        }
    }
}
