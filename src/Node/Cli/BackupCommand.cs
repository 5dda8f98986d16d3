using System.CommandLine;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Nodes;

namespace DistributedSampler.Node.Cli;

internal sealed class BackupCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "The backup to write. It must not exist." };

    private readonly Option<string?> _state = new("--state")
    {
        HelpName = "FOLDER",
        Description = $"The store, as given to 'serve'. [default: DSAMPLER_STATE, or {NodeDefaults.State}]",
    };

    public BackupCommand()
        : base("backup", "Copy a SQLite store to one file, as it is at one moment. Nodes can go on running.")
    {
        Arguments.Add(_file);
        Options.Add(_state);
        this.WithExamples("dsampler backup monday.db", "dsampler backup monday.db --state /var/lib/dsampler");
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var variable = Environment.GetEnvironmentVariable("DSAMPLER_STATE");
        var state = parsed.GetValue(_state) ?? (string.IsNullOrEmpty(variable) ? NodeDefaults.State : variable);
        var file = parsed.GetRequiredValue(_file);
        var backup = Backups.Write(state, file);

        var runs = SafeText.Counted(backup.Runs, "run");
        var summary =
            $"Copied {runs} from {backup.Store} to {file} ({backup.Bytes / 1e6:N1} MB). "
            + $"To restore, copy it into an empty folder as {Backups.RestoredName}, and give that folder to --state.";
        Console.Error.WriteLine(SafeText.ForTerminal(summary));
        return ExitCode.Done;
    }
}
