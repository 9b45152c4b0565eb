apiVersion: v1
kind: ConfigMap
metadata:
  name: "{{name}}"
data:
  HTTP_SERVER_HOST: "0.0.0.0"
  HTTP_SERVER_PORT: "8080"
  # Requests keep arriving after SIGTERM, until every node has learnt that the pod is leaving.
  HTTP_SERVER_SHUTDOWN_DELAY: "5s"
  HTTP_SERVER_SHUTDOWN_TIMEOUT: "30s"
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: "{{name}}"
spec:
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/name: "{{name}}"
  template:
    metadata:
      labels:
        app.kubernetes.io/name: "{{name}}"
    spec:
      # Covers the shutdown delay, the shutdown timeout, and closing the pools.
      terminationGracePeriodSeconds: 45
      # Variables such as MONGO_PORT=tcp://... would look like settings.
      enableServiceLinks: false
      containers:
        - name: service
          image: "{{name}}:0.1.0"
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: "{{name}}"
            # Passwords and keys go in a Secret of the same name.
            - secretRef:
                name: "{{name}}"
                optional: true
          startupProbe:
            tcpSocket: { port: http }
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            tcpSocket: { port: http }
            timeoutSeconds: 3
          readinessProbe:
            tcpSocket: { port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            requests:
              cpu: 100m
              memory: 128Mi
            limits:
              memory: 512Mi
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: ["ALL"]
---
apiVersion: v1
kind: Service
metadata:
  name: "{{name}}"
spec:
  selector:
    app.kubernetes.io/name: "{{name}}"
  ports:
    - name: http
      port: 80
      targetPort: http
