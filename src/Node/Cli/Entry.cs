using System.CommandLine;
using System.CommandLine.Invocation;
using System.Globalization;
using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts;
using DistributedSampler.Node.Application;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Cli;

/// <summary>Runs a command, and turns the ways it can end into one line on stderr and an exit code.</summary>
internal static class Entry
{
    private const int Interrupted = 130;

    /// <param name="commandsFor">Gives the commands that some arguments may need.</param>
    /// <param name="args">What the user typed.</param>
    public static int Run(Func<string[], RootCommand> commandsFor, string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        var lacksCommand = args is [] or ["runs"];
        args = lacksCommand ? [.. args, "--help"] : CommandHelp.SpellAsFlag(args);

        // An item may be called @someone, so that must not name a file of arguments.
        var parsed = commandsFor(args).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (Mistyping.Find(parsed) is { } mistake)
                throw new UsageException(mistake);
            if (parsed.Action is ParseErrorAction)
                throw new UsageException(string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct()));
            var exitCode = Invoke(parsed);
            return lacksCommand ? ExitCode.Usage : exitCode;
        }
        catch (InvalidInputException error) when (error.Fault.IsUsage)
        {
            return FailOnUsage(parsed, error.Fault.In(FlagVocabulary.Instance));
        }
        catch (InvalidInputException error)
        {
            return Fail(ExitCode.Failure, error.Fault.In(FlagVocabulary.Instance));
        }
        catch (RejectedException error)
        {
            return Fail(ExitCode.Failure, error.Fault.In(FlagVocabulary.Instance));
        }
        catch (UsageException error)
        {
            return FailOnUsage(parsed, error.Message);
        }
        catch (OutputClosedException)
        {
            return ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.Failure, error.Message);
        }
        catch (OutOfMemoryException)
        {
            return Fail(
                ExitCode.Failure,
                "there is not enough memory for this input. "
                    + "Restrict it with --items, or give it as a table of counts."
            );
        }
    }

    private static int Invoke(ParseResult parsed)
    {
        var settings = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
        };

        // Only an asynchronous command hears Ctrl-C. The others have nothing to keep, and so start sooner.
        return parsed.Action is AsynchronousCommandLineAction
            ? parsed.InvokeAsync(settings).GetAwaiter().GetResult()
            : parsed.Invoke(settings);
    }

    private static int FailOnUsage(ParseResult parsed, string message) =>
        Fail(ExitCode.Usage, $"{message} See '{CommandHelp.PathOf(parsed.CommandResult.Command)} --help'.");

    private static int Fail(int exitCode, string message)
    {
        ProgressBar.Say("error: " + string.Join(Environment.NewLine, message.Split('\n').Select(SafeText.ForTerminal)));
        return exitCode;
    }
}
