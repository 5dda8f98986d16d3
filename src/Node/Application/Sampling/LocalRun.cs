using System.Collections.Immutable;
using System.Threading.Channels;
using Akka.Actor;
using DistributedSampler.Actors;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>Runs one input through a local actor system, and copies the samples from its store to the output.</summary>
internal sealed class LocalRun
{
    private const int Page = 1 << 16;

    private static readonly TimeSpan LookTime = TimeSpan.FromSeconds(1);

    private readonly Channel<bool> _changes = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly IRunDisplay _display;
    private readonly RunServices _services;
    private ImmutableList<string> _names = [];
    private RunView _view;
    private Exception? _failure;

    /// <summary>Starts a run that the system's store has.</summary>
    public LocalRun(LocalSystem system, SampleInput input, IRunDisplay display)
    {
        _display = display;
        _services = system.Services;
        _view = _services.Store.Find(input.Spec.Id)!;
        if (input.Source is not null)
            _services.Sources.Add(input.Spec.Id, input.Source);
        _services.Board.Changed += _ => _changes.Writer.TryWrite(true);
        _services.Board.Failed += error =>
        {
            // A store that is down or full only pauses the run.
            if (error is not StoreException)
                _failure ??= error;
            _changes.Writer.TryWrite(true);
        };
        Actor = system.Wake(input.Spec.Id);
    }

    public IActorRef Actor { get; }

    /// <summary>
    /// Returns the run as it ended. An interrupted run is reported as cancelled but not stored as such, so that it can
    /// be resumed.
    /// </summary>
    public async Task<RunView> CopyTo(SampleWriter writer, CancellationToken cancel)
    {
        try
        {
            while (true)
            {
                var stopping = cancel.IsCancellationRequested;
                _view = _services.Board.Find(_view.Spec.Id) ?? _view;
                var caughtUp = Copy(writer);
                if (_failure is not null)
                    throw new InvalidInputException($"The run failed. {_failure.Message}", _failure);
                if (caughtUp && _view.Progress.Status != RunStatus.Running)
                    return _view;
                if (stopping)
                    return Interrupted(writer);

                _display.Show(_view);
                await WaitForChange(cancel);
            }
        }
        catch (OutputClosedException)
        {
            return Interrupted(writer);
        }
        finally
        {
            _display.Clear();
        }
    }

    private static Fault Missing(long number) =>
        new(
            $"The store lacks sample {number}.",
            $"Restore it from a backup, or start anew with another {RunSetting.State}."
        );

    private RunView Interrupted(SampleWriter writer) =>
        _view with
        {
            Progress = _view.Progress with { Status = RunStatus.Cancelled, SampleCount = writer.Written },
        };

    /// <summary>Writes the samples that the view counts, and no more. False while the store is down.</summary>
    private bool Copy(SampleWriter writer)
    {
        if (writer.Written == _view.Progress.SampleCount)
            return true;

        _display.MakeRoom();

        try
        {
            if (_names.Count < _view.Feed.Input.ItemCount)
                _names = _services.Store.ReadNames(_view.Spec.Id);
            while (writer.Written < _view.Progress.SampleCount)
            {
                var missing = _view.Progress.SampleCount - writer.Written;
                var page = _services.Store.ReadSamples(_view.Spec.Id, writer.Written, (int)Math.Min(Page, missing));
                if (page.Count == 0)
                    throw Missing(writer.Written + 1).ToException();
                foreach (var batch in page)
                    writer.Write(batch, _names);
            }

            return true;
        }
        catch (StoreException)
        {
            return false;
        }
        finally
        {
            writer.Flush();
        }
    }

    private async Task WaitForChange(CancellationToken cancel)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        timeout.CancelAfter(LookTime);
        await ((Task)_changes.Reader.ReadAsync(timeout.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
    }
}
