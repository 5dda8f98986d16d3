using Akka.Configuration;
using Akka.TestKit.Xunit2;

namespace DistributedSampler.Actors.Tests;

/// <summary>A test kit with the program's own Akka settings, and patience enough for a busy machine.</summary>
public abstract class ActorTest(Config? more = null)
    : TestKit(
        ConfigurationFactory
            .ParseString(
                """
                akka.loggers = ["Akka.TestKit.TestEventListener, Akka.TestKit"]
                akka.logger-async-start = off
                akka.loglevel = OFF
                akka.test.single-expect-default = 30s
                """
            )
            .WithFallback(AkkaSettings.Local(verbose: false))
            .WithFallback(more ?? Config.Empty)
    );
