using System.Text.Json;
using Akka.Configuration;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Workers;

namespace DistributedSampler.Actors;

/// <summary>Akka's configuration, in layers, so that a command loads only what it uses.</summary>
internal static class AkkaSettings
{
    public const string SystemName = "dsampler";

    public static Config Local(bool verbose) =>
        ConfigurationFactory.ParseString(
            $$"""
            {{Worker.Dispatcher}} { type = PinnedDispatcher, throughput = 1 }
            akka {
              loggers = ["Akka.Logger.Serilog.SerilogLogger, Akka.Logger.Serilog"]
              logger-async-start = on
              loglevel = {{(verbose ? "DEBUG" : "INFO")}}
              # Standard output is for results alone.
              stdout-loglevel = OFF
              log-dead-letters = off
              log-dead-letters-during-shutdown = off
              coordinated-shutdown.run-by-clr-shutdown-hook = off
            }
            """
        );

    public static Config Durable(Database database)
    {
        var serializer = Quote(NameOf(typeof(WireSerializer)));
        var plugin = $$"""
            connection-string = {{Quote(database.ConnectionString)}}
            provider-name = "{{(database.IsSqlite ? "SQLite.MS" : "PostgreSQL.15")}}"
            warn-on-auto-init-fail = off
            circuit-breaker { max-failures = 20, call-timeout = 20s, reset-timeout = 1s }
            """;
        return ConfigurationFactory
            .ParseString(
                $$"""
                akka.actor {
                  serializers.dsampler = {{serializer}}
                  serializers.json = {{Quote(NameOf(typeof(Clustering.RefusingSerializer)))}}
                  serialization-bindings { {{Quote(NameOf(typeof(Contracts.IWireMessage)))}} = dsampler }
                  serialization-settings.allow-unregistered-types = off
                }
                akka.persistence {
                  journal.plugin = akka.persistence.journal.sql
                  journal.sql {
                    {{plugin}}
                    # Spares a table of tags, which no event has.
                    tag-write-mode = Csv
                  }
                  snapshot-store.plugin = akka.persistence.snapshot-store.sql
                  snapshot-store.sql {
                    {{plugin}}
                  }
                }
                """
            )
            .WithFallback(Akka.Persistence.Sql.SqlPersistence.DefaultConfiguration);
    }

    public static string Quote(string text) => JsonSerializer.Serialize(text);

    private static string NameOf(Type type) => $"{type.FullName}, {type.Assembly.GetName().Name}";
}
