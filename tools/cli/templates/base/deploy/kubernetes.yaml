apiVersion: v1
kind: ConfigMap
metadata:
  name: "{{name}}"
data:
  HTTP_SERVER_HOST: "0.0.0.0"
  HTTP_SERVER_PORT: "8080"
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
      # Covers the pause before SIGTERM, and the time that requests in flight get after it.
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
          livenessProbe:
            tcpSocket:
              port: http
          readinessProbe:
            tcpSocket:
              port: http
          lifecycle:
            # Requests keep arriving until every node has learnt that the pod is leaving.
            preStop:
              exec:
                command: ["sleep", "5"]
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
