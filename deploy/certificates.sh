#!/usr/bin/env bash
# Makes a cluster's authority, its API token, and a certificate for mutual TLS and HTTPS under the given names.
# Run it again on the same folder to renew the certificate: the authority and the token are kept.
set -euo pipefail

if (($# < 2)); then
  echo "usage: $0 FOLDER NAME...    Each NAME is a host name or an IP address by which clients reach a node." >&2
  exit 2
fi

folder=$1
shift
names=()
for name; do
  if [[ $name =~ ^[0-9.]+$ || $name =~ ^[0-9A-Fa-f]*:[0-9A-Fa-f:.]*$ ]]; then
    names+=("IP:$name")
  elif [[ $name =~ ^[A-Za-z0-9*][A-Za-z0-9.-]*$ ]]; then
    names+=("DNS:$name")
  else
    echo "error: '$name' is neither a host name nor an IP address. Give it without a scheme or port." >&2
    exit 2
  fi
done

umask 077
mkdir -p -- "$folder"
cd -- "$folder"

issue() {
  local file=$1 said
  shift
  said=$(openssl req -x509 -newkey rsa:2048 -noenc -keyout "$file.key" -out "$file.pem" "$@" 2>&1) || { echo "$said" >&2; exit 1; }
  chmod 644 "$file.pem"
}

if [[ ! -f ca.pem ]]; then
  issue ca -days 3650 -subj "/CN=dsampler authority" -addext basicConstraints=critical,CA:TRUE -addext keyUsage=critical,keyCertSign
elif [[ ! -f ca.key ]]; then
  echo "error: $folder has ca.pem without ca.key. Put the key back to sign with that authority." >&2
  exit 1
fi
[[ -f token ]] || openssl rand -hex 24 >token
issue node -days 825 -subj "/CN=dsampler node" -CA ca.pem -CAkey ca.key \
  -addext basicConstraints=critical,CA:FALSE -addext extendedKeyUsage=serverAuth,clientAuth \
  -addext "subjectAltName=$(IFS=,; echo "${names[*]}")"

echo "Give every node ca.pem, node.pem, node.key and token from $folder. Keep ca.key away from the nodes."
