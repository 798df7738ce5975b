using System.CommandLine;

namespace Lindisc.Cli.Running;

/// <summary>An argument that names a file to read, which <see cref="NamedFiles"/> keeps from being written.</summary>
internal sealed class InputArgument(string name) : Argument<string>(name);
