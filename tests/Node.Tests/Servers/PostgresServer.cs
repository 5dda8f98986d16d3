using System.Diagnostics;
using Dapper;
using DistributedSampler.Actors.Storage;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A PostgreSQL server of one test's own, on loopback.</summary>
internal sealed class PostgresServer : IDisposable
{
    public const string Password = "pg-secret-4f1c9a";

    private const string Owner = "postgres";
    private const string Installs = "/usr/lib/postgresql";

    private readonly TempFolder _folder;
    private readonly ServerProcess _server;

    public PostgresServer()
    {
        var versions = Directory.Exists(Installs) ? Directory.GetDirectories(Installs) : [];
        var initdb = Needs.Program("initdb", [.. versions.Select(version => Path.Combine(version, "bin"))]);
        _folder = new TempFolder();
        var password = _folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
            Tool.Run("chown", "-R", Owner, _folder.Path);

        string[] settings = ["--no-sync", "--locale=C", "--encoding=UTF8", "--auth=scram-sha-256"];
        var create = AsOwner(initdb, [.. settings, "--username", Owner, "--pwfile", password, _folder["data"]]);
        Dsampler.Run(create).Expect(0);

        var postgres = Path.Combine(Path.GetDirectoryName(initdb)!, "postgres");
        var serve = AsOwner(postgres, "-D", _folder["data"], "-h", "127.0.0.1", "-p", $"{Port}", "-k", Sockets);
        _server = new ServerProcess(serve);
    }

    public int Port { get; } = ServerProcess.FreePort();

    /// <summary>The folder of its Unix socket.</summary>
    public string Sockets => _folder.Path;

    public string UrlFor(string user = Owner, string database = "postgres") =>
        $"postgres://{user}:{Password}@127.0.0.1:{Port}/{database}";

    public Task Start()
    {
        _server.Start();
        return Execute("SELECT 1");
    }

    /// <summary>
    /// Ends every connection at once and without a checkpoint, so that the next start has to recover.
    /// </summary>
    public Task Crash()
    {
        _server.Signal("QUIT");
        return _server.Exited();
    }

    /// <summary>Waits for the server if it is not up yet.</summary>
    public Task Execute(string sql)
    {
        using var database = Database.At(UrlFor());
        StoreException? last = null;
        bool Succeeds()
        {
            last = (StoreException?)Record.Exception(() => database.Read(connection => connection.Execute(sql)));
            return last is null;
        }

        return Wait.Until(Succeeds, () => $"PostgreSQL: {last?.Message} {_server.Log}");
    }

    /// <summary>Changes a setting of the server, and waits until it holds.</summary>
    public async Task Configure(string setting, string value)
    {
        await Execute($"ALTER SYSTEM SET {setting} = '{value}'");
        await Execute("SELECT pg_reload_conf()");

        // This divides by zero until then.
        await Execute($"SELECT 1 / (current_setting('{setting}') = '{value}')::int");
    }

    /// <summary>With a certificate that no authority has signed.</summary>
    public Task OfferTls()
    {
        string[] files = ["-keyout", _folder["data/server.key"], "-out", _folder["data/server.crt"]];
        string[] key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes"];
        var create = AsOwner(Needs.Program("openssl"), ["req", "-x509", "-subj", "/CN=localhost", .. key, .. files]);
        Dsampler.Run(create).Expect(0);
        return Configure("ssl", "on");
    }

    public void Dispose()
    {
        // Killed outright, it would leave its shared memory behind.
        if (_server.IsRunning)
            Crash().Wait();
        _server.Dispose();
        _folder.Dispose();
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private ProcessStartInfo AsOwner(string program, params string[] args)
    {
        var start = Tool.StartInfo(program, args);
        start.WorkingDirectory = _folder.Path;
        start.UserName = Environment.IsPrivilegedProcess ? Owner : "";
        return start;
    }
}
