# Three nodes, on a PostgreSQL database of yours. docs/operations.md tells how to make the secrets.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: dsampler
spec:
  serviceName: dsampler-nodes
  replicas: 3
  # A node is ready only in a cluster, so none may wait for another's readiness to start.
  podManagementPolicy: Parallel
  minReadySeconds: 10
  selector:
    matchLabels: { app: dsampler }
  template:
    metadata:
      labels: { app: dsampler }
    spec:
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: dsampler }
      containers:
        - name: node
          # Built from deploy/Dockerfile. Put your registry in front.
          image: dsampler:0.1.0
          env:
            - { name: POD, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
            - { name: DSAMPLER_LISTEN, value: "0.0.0.0:7520" }
            - { name: DSAMPLER_ADVERTISE, value: "$(POD).dsampler-nodes:7520" }
            - { name: DSAMPLER_JOIN, value: "dsampler-0.dsampler-nodes:7520,dsampler-1.dsampler-nodes:7520,dsampler-2.dsampler-nodes:7520" }
            - { name: DSAMPLER_STATE, valueFrom: { secretKeyRef: { name: dsampler-store, key: url } } }
            - { name: DSAMPLER_WORKERS, value: "2" }
            - { name: DSAMPLER_LOG_FORMAT, value: json }
            - { name: DSAMPLER_TOKEN_FILE, value: /run/secrets/token }
            - { name: DSAMPLER_TLS_CA, value: /run/secrets/ca.pem }
            - { name: DSAMPLER_TLS_CERT, value: /run/secrets/node.pem }
            - { name: DSAMPLER_TLS_KEY, value: /run/secrets/node.key }
            - { name: DSAMPLER_HTTPS_CERT, value: /run/secrets/node.pem }
            - { name: DSAMPLER_HTTPS_KEY, value: /run/secrets/node.key }
          ports:
            - { name: https, containerPort: 7420 }
            - { name: cluster, containerPort: 7520 }
          startupProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: https, scheme: HTTPS }
            periodSeconds: 3
            timeoutSeconds: 3
          # No CPU limit: a throttled node misses heartbeats.
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: secrets, mountPath: /run/secrets, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: secrets, secret: { secretName: dsampler, defaultMode: 288 } } # 0440
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: dsampler-nodes
spec:
  clusterIP: None
  # Nodes must find each other before they are ready.
  publishNotReadyAddresses: true
  selector: { app: dsampler }
  ports:
    - { name: cluster, port: 7520 }
---
apiVersion: v1
kind: Service
metadata:
  name: dsampler
spec:
  selector: { app: dsampler }
  ports:
    - { name: https, port: 7420 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: dsampler
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: dsampler }
